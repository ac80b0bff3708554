# Tests and bundles on three systems. A version tag also drafts a release with the three archives.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle runs only on a C library as new as its builder's.
        system: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: |
          source scripts/setup.sh
          install_system_packages "${QT_PACKAGES[@]}" xvfb xauth binutils
      - name: Show Qt's offscreen platform the fonts
        if: runner.os == 'Windows'
        run: echo 'QT_QPA_FONTDIR=C:\Windows\Fonts' >> "$GITHUB_ENV"
      - run: python -m pip install --editable ".[dev,bundle]"
      - run: python -m pytest -n auto
      - run: python scripts/bundling/build.py
      - name: Try the Windows starter
        if: runner.os == 'Windows'
        shell: cmd
        run: scripts\run.cmd paper-ula --export layout.csv
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist/losmimo-*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: bundle
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" losmimo-* --draft --repo "$GITHUB_REPOSITORY" --title "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
