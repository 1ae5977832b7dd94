"""./dev and the linter, on copies, with stand-ins for the programs that they call."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def stand_in(path, script=""):
    """A program that logs its call on standard output and in the file `calls`."""
    path.parent.mkdir(exist_ok=True)
    log = f'echo "{path.name} $*" | tee -a "{path.parent.parent}/calls"'
    path.write_text(f"#!/bin/sh\n{script or log}\n")
    path.chmod(0o755)


def run(folder, *command):
    (folder / "calls").write_text("")
    path = f"{folder / 'bin'}:{os.environ['PATH']}"
    done = subprocess.run(command, cwd=folder / "bin", env={"PATH": path}, capture_output=True, text=True)
    return done, (folder / "calls").read_text().splitlines()


def dev_run(folder, missing, user):
    shutil.copy(ROOT / "dev", folder)
    for name in ("apt-get", "sudo", "cmake"):
        stand_in(folder / "bin" / name)
    stand_in(folder / "bin/id", f"echo {user}")
    stand_in(folder / "bin/dpkg-query", f'for name; do [ "$name" = {missing} ] || echo "$name installed"; done')
    stand_in(folder / "build/switchq", 'echo "$(basename "$PWD") $2"; exit 3')
    return run(folder, folder / "dev", "run", "check", "my file.yaml")


@pytest.mark.parametrize("user, installer", [(0, "apt-get"), (1000, "sudo")])
def test_dev_installs_what_is_missing_and_keeps_output_for_the_program(tmp_path, user, installer):
    done, calls = dev_run(tmp_path, "libtbb-dev", user)
    assert (done.stdout, done.returncode) == ("bin my file.yaml\n", 3)
    assert done.stderr.splitlines()[0].endswith("apt-get: libtbb-dev")
    assert calls[1].startswith(installer) and calls[1].endswith("--no-install-recommends libtbb-dev")
    assert calls[-1].endswith("--target switchq_command")


def test_dev_installs_nothing_that_the_task_does_not_need(tmp_path):
    _, calls = dev_run(tmp_path, "chromium", 0)
    assert {call.split()[0] for call in calls} == {"cmake"}


def test_lint_checks_a_source_again_only_if_it_or_a_header_changed(tmp_path):
    shutil.copytree(ROOT / "tools", tmp_path / "tools")
    stand_in(tmp_path / "bin/clang-tidy")
    stand_in(tmp_path / "bin/clang-format", "true")
    source, header = tmp_path / "a.cpp", tmp_path / "a.hpp"
    source.write_text('#include "a.hpp"\n')
    entry = {"file": str(source), "command": f"c++ -Wall -o a.o -c {source}"}
    (tmp_path / "build").mkdir()
    (tmp_path / "build/compile_commands.json").write_text(json.dumps([entry]))

    def lint(text):
        header.write_text(text)
        done, calls = run(tmp_path, sys.executable, tmp_path / "tools/lint.py", "--build", tmp_path / "build", source)
        return done.returncode, len(calls)

    assert lint("int f();") == (0, 1)
    assert lint("int f();") == (0, 0)
    assert lint("int g();") == (0, 1)
    assert lint("void f() { int unused; }") == (1, 0)
    assert lint("void f() { int unused; }") == (1, 0)
    stand_in(tmp_path / "bin/clang-tidy", "false")
    assert lint("int g();") == (1, 0)
