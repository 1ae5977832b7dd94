"""Runs what the manual shows. docs/building.md states the convention."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from shown_output import missing

ROOT = Path(__file__).resolve().parents[2]
SWITCHQ = os.environ["SWITCHQ"]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.M | re.S)
COMMAND = re.compile(r"^ *(?:\$ )?(?:switchq|build/switchq|\./dev run) (.*)$", re.M)

for_each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run(arguments, folder, shown=""):
    status = re.search(r"#.*\bexit (\d)", arguments)
    within = re.search(r"#.*\bwithin (\d+)%", arguments)
    done = subprocess.run(f"{shlex.quote(SWITCHQ)} {arguments}", shell=True, cwd=folder, capture_output=True, text=True, timeout=600)
    printed = done.stdout + done.stderr
    assert done.returncode == (int(status[1]) if status else 0), f"{arguments}\n{printed}"
    assert missing(shown, printed, int(within[1]) if within else 0) == [], f"{arguments}\n{printed}"
    for written in re.findall(r"(?:--report|--trace|>) +([\w.-]+)", arguments):
        assert (folder / written).stat().st_size > 0, arguments
    assert printed or ">" in arguments, f"{arguments} printed nothing"


def commands_in(language, text):
    """Each command, with the output that a console block shows below it."""
    text = text.replace("\\\n", " ")
    for command in COMMAND.finditer(text):
        below = re.split(r"^ *\$ ", text[command.end() :], flags=re.M)[0]
        if "# not run" not in command[1]:
            yield command[1], below if language == "console" else ""


@for_each_page
def test_commands_and_scenarios(page, tmp_path):
    (tmp_path / "scenarios").symlink_to(ROOT / "scenarios")
    blocks = BLOCK.findall(page.read_text())
    for language, text in blocks:
        if named := re.match(rf"# ([\w-]+\.{language})\n", text):
            (tmp_path / named[1]).write_text(text[named.end() :])
    for language, text in blocks:
        if language == "yaml" and re.search("^classes:", text, re.M) and "# not run" not in text:
            (tmp_path / "shown.yaml").write_text(text)
            run("check shown.yaml", tmp_path)
        if language in ("sh", "console"):
            for script in re.findall(r"^python3 (scenarios/.*)$", text, re.M):
                subprocess.run(f"{shlex.quote(sys.executable)} {script}", shell=True, cwd=tmp_path, check=True)
            for arguments, shown in commands_in(language, text):
                run(arguments, tmp_path, shown)


@pytest.mark.parametrize("printed, holds", [
    ("It is\n14. Took 9 s.\nmean_wait  2.6551  [2.6502, 2.6600]  2.6550  0.93  agree", True),
    ("It is 15. Took 1 s.\nmean_wait  2.6523  [2.6467, 2.6578]  2.6550  0.21  agree", False),
    ("It is 14. Took 1 s.\nmean_wait  2.7523  [2.7467, 2.7578]  2.7550  0.21  agree", False),
    ("It is 14. Took 1 s.\nmean_wait  2.6523  [2.6467, 2.6578]  2.6550  0.21  disagree", False),
    ("It is 14. Took 1 s.", False),
])
def test_shown_output_allows_for_the_seed_and_nothing_else(printed, holds):
    shown = "It is 14. Took 0.3 s.\n...\nmean_wait  2.6523  [2.6467, 2.6578]  2.6550  0.21  agree"
    assert (missing(shown, printed) == []) == holds


@for_each_page
def test_links(page):
    targets = re.findall(r"\]\(([\w./-]+\.\w+|[\w./-]+/)(?:#[^)]*)?\)", BLOCK.sub("", page.read_text()))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_example_is_run_by_some_page():
    blocks = [text for page in PAGES for _, text in BLOCK.findall(page.read_text())]
    commands = " ".join(line for text in blocks for line in COMMAND.findall(text) if "# not run" not in line)
    assert [path.name for path in ROOT.glob("scenarios/examples/*.yaml") if path.name not in commands] == []


def test_the_library_guide_shows_the_program_that_is_built_and_run():
    assert (ROOT / "tools/package/example/main.cpp").read_text() in (ROOT / "docs/library.md").read_text()
