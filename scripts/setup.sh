# Sourced by scripts/run and scripts/test: sets up whatever is missing, and nothing else.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

QT_PACKAGES=(
    libxcb-icccm4 libxcb-keysyms1 libxcb-cursor0 libxcb-shape0 libxkbcommon-x11-0
    libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 fonts-dejavu-core
)

is_installed() {
    # Newer Debian and Ubuntu releases add t64 to some names.
    [[ $(dpkg-query -W -f '${Status}' "$1" "$1t64" 2>/dev/null) == *"ok installed"* ]]
}

install_system_packages() {
    command -v dpkg-query >/dev/null || return 0
    local name missing=() as_root=()
    for name in "$@"; do
        is_installed "$name" || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo -n)
    if ((EUID == 0)) || sudo -n true 2>/dev/null; then
        echo "Installing system packages: ${missing[*]}" >&2
        "${as_root[@]}" apt-get update -qq >/dev/null || true
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "${missing[@]}" >/dev/null && return 0
    fi
    echo "Some system packages are missing. To install them, run:" >&2
    echo "  sudo apt-get install ${missing[*]}" >&2
}

find_python() {
    local name
    for name in python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    echo "Python 3.11 or newer is needed: see https://www.python.org/downloads/" >&2
    return 1
}

# The one argument is the extra to install as well, or nothing.
install_project() {
    local extra=${1:-} wanted python options=(--quiet --disable-pip-version-check)
    wanted="$root $(cksum <"$root/pyproject.toml")"
    [[ $(cat "$venv/installed$extra" 2>/dev/null) == "$wanted" ]] && return 0
    if ! "$venv/bin/pip" --version >/dev/null 2>&1; then
        python=$(find_python)
        "$python" -c 'import ensurepip' 2>/dev/null || install_system_packages python3-venv
        "$python" -m venv --clear "$venv"
    fi
    echo "Installing Python packages into .venv. This takes about a minute, once." >&2
    # The tests import a small part of what is installed, and compile that as they go.
    [[ $extra != dev ]] || options+=(--no-compile)
    "$venv/bin/python" -m pip install "${options[@]}" --editable "$root${extra:+[$extra]}" >&2
    echo "$wanted" | tee "$venv/installed" >"$venv/installed$extra"
}
