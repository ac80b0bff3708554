"""The manual's commands and snippets run, and its generated parts are current."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import losmimo_core as lm
from scripts.make_docs import DOCS, files_in, keys_page

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.stem)
def test_the_commands_run(page, cli, short_searches, few_installations, few_placements):
    for name, text in files_in(page).items():
        Path(name).write_text(text, "utf-8")
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line)
        if program == "losmimo":
            assert cli(*arguments).code == 0, line
        else:
            assert program == "losmimo-gui"
            subprocess.run([sys.executable, DOCS.parent / "main.py", *arguments], check=True)


def test_the_python_snippet_runs_and_the_api_page_names_all_that_is_public():
    names = {}
    exec(blocks(DOCS / "api.md", "python")[0], names)
    assert names["worst"] < names["result"].capacity_bps_hz
    assert [name for name in lm.__all__ if f"`{name}" not in (DOCS / "api.md").read_text("utf-8")] == []


def test_the_page_of_keys_is_current():
    assert (DOCS / "keys.md").read_text("utf-8") == keys_page(), "run scripts/make_docs.py"


def _exists(page, target):
    name, _, anchor = target.partition("#")
    path = page.parent / name if name else page
    if not (anchor and path.is_file()):
        return path.is_file()
    headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_every_link_leads_somewhere():
    links = [(page, target) for page in PAGES for target in re.findall(r"\]\(([^):]+)\)", page.read_text("utf-8"))]
    assert [target for page, target in links if not _exists(page, target)] == []
