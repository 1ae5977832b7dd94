"""Runs what the manual shows. docs/building.md states the convention."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SWITCHQ = os.environ["SWITCHQ"]
PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.M | re.S)
COMMAND = re.compile(r"^ *(?:\$ )?(?:switchq|build/switchq|\./dev run) (.*)$", re.M)

for_each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run(arguments, folder):
    status = re.search(r"# exit (\d)", arguments)
    done = subprocess.run(f"{shlex.quote(SWITCHQ)} {arguments}", shell=True, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == (int(status[1]) if status else 0), f"{arguments}\n{done.stdout}{done.stderr}"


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
            for arguments in COMMAND.findall(text.replace("\\\n", " ")):
                if "# not run" not in arguments:
                    run(arguments, tmp_path)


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
