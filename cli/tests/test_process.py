"""Terminals, signals, and writes that fail."""

import contextlib
import fcntl
import json
import os
import pty
import resource
import select
import signal
import subprocess
import time

import pytest

from command import QUICK, SINGLE, SWITCHQ, row, run, write

ENDLESS = ("--arrivals", "1e13", "--threads", "1")


@contextlib.contextmanager
def running_on_a_terminal(*arguments):
    """Yields the process once it has drawn its progress line a few times."""
    screen, terminal = pty.openpty()
    with subprocess.Popen([SWITCHQ, *map(str, arguments)], stdout=subprocess.PIPE, stderr=terminal,
                          env={**os.environ, "TERM": "xterm"}) as process:
        try:
            drawn = b""
            while drawn.count(b" left ") < 3:
                assert select.select([screen], [], [], 60)[0]
                drawn += os.read(screen, 1000)
            yield process
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)


@pytest.mark.parametrize("command", ["simulate", "validate"])
@pytest.mark.parametrize("request_to_stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_or_sigterm_prints_what_is_known(tmp_path, command, request_to_stop):
    path = write(tmp_path, SINGLE)
    report = tmp_path / "report.html"
    with running_on_a_terminal(command, path, *ENDLESS, "--format", "json",
                               "--report", report) as process:
        # timeout sends its signal twice: to the process, and to its group.
        process.send_signal(request_to_stop)
        time.sleep(0.002)
        process.send_signal(request_to_stop)
        document = json.loads(process.communicate(timeout=60)[0])
        assert process.returncode == 3
    assert document["run"]["ending"] == "interrupted"
    assert row(document, "mean_number", "1")["value"] == pytest.approx(1, rel=0.2)
    assert "interrupted" in report.read_text()


def test_a_second_ctrl_c_kills(tmp_path):
    # Nobody reads this pipe, so the process waits on it after printing its results.
    report = tmp_path / "pipe"
    os.mkfifo(report)
    with running_on_a_terminal("simulate", write(tmp_path, SINGLE), *ENDLESS,
                               "--report", report) as process:
        process.send_signal(signal.SIGINT)
        assert process.stdout.readline()
        time.sleep(1.1)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == -signal.SIGINT


def test_there_is_no_progress_without_a_terminal(tmp_path):
    result = run("simulate", write(tmp_path, SINGLE), *ENDLESS, "--set", "run.max_seconds=0.3",
                 status=3)
    assert result.stderr == ""


def test_a_full_standard_output_is_an_error(tmp_path):
    with open("/dev/full", "wb") as full:
        error = run("solve", write(tmp_path, SINGLE), stdout=full, status=2).stderr
    assert "standard output: No space left" in error


def test_a_non_blocking_pipe_gets_all_the_output(tmp_path):
    arguments = ("solve", write(tmp_path, SINGLE), "--format", "csv", "--set", "measure.numbers_up_to=300")
    reader, writer = os.pipe()
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    os.set_blocking(writer, False)
    with subprocess.Popen([SWITCHQ, *arguments], stdout=writer) as process, open(reader) as pipe:
        os.close(writer)
        assert select.select([pipe], [], [], 60)[0]
        time.sleep(0.1)
        text = pipe.read()
    assert process.returncode == 0
    assert text == run(*arguments).stdout and len(text) > 8192


def test_a_closed_pipe_is_an_error_but_keeps_the_report(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    report = tmp_path / "report.html"
    error = run("solve", write(tmp_path, SINGLE), "--report", report, stdout=writer, status=2).stderr
    os.close(writer)
    assert "standard output: Broken pipe" in error
    assert report.read_text().endswith("</html>\n")


@pytest.mark.parametrize("option", ["--report", "--trace"])
@pytest.mark.parametrize("target", ["missing/file", "."])
def test_an_unwritable_path_is_refused_before_the_run(tmp_path, option, target):
    error = run("simulate", write(tmp_path, SINGLE), *ENDLESS, option, tmp_path / target,
                status=2).stderr
    assert f"cannot write {tmp_path / target}: " in error


@pytest.mark.parametrize("target", ["scenario.json", "link", "times.csv", "other.yaml"])
def test_input_is_never_overwritten(tmp_path, target):
    (tmp_path / "times.csv").write_text("time\n1\n2\n")
    service = {"dist": "empirical", "file": "times.csv", "column": "time"}
    path = write(tmp_path, {"classes": [{"arrival_rate": 0.1, "service": service}]}, "scenario.json")
    (tmp_path / "link").symlink_to(path)
    write(tmp_path, SINGLE, "other.yaml")
    before = (tmp_path / target).read_text()
    error = run("simulate", path, *QUICK, "--trace", tmp_path / target, status=2).stderr
    assert "would overwrite" in error
    assert (tmp_path / target).read_text() == before


@pytest.mark.parametrize("name", ["forgotten.json", "ONE.YAML", "varied.csv"])
def test_a_report_replaces_no_other_kind_of_file(tmp_path, name):
    (tmp_path / name).write_text("precious")
    error = run("solve", write(tmp_path, SINGLE), "--report", tmp_path / name, status=2).stderr
    assert "would overwrite" in error
    assert (tmp_path / name).read_text() == "precious"


def test_a_report_replaces_a_report_of_any_name(tmp_path):
    arguments = ("solve", write(tmp_path, SINGLE), "--report", tmp_path / "page")
    (tmp_path / "page").touch()
    run(*arguments)
    run(*arguments, "--set", "name=second")
    assert "<h1>second</h1>" in (tmp_path / "page").read_text(encoding="utf-8")


def test_the_report_does_not_replace_standard_output(tmp_path):
    with open(tmp_path / "out", "wb") as out:
        result = run("solve", write(tmp_path, SINGLE), "--report", out.name, stdout=out, status=2)
    assert "standard output" in result.stderr


def test_a_failed_write_keeps_the_earlier_file(tmp_path):
    path = write(tmp_path, SINGLE)
    report = tmp_path / "report.html"
    report.write_text("earlier")
    result = run("solve", path, "--report", report, status=2,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert "cannot write" in result.stderr
    assert "mean_number" in result.stdout
    assert report.read_text() == "earlier"
    assert set(tmp_path.iterdir()) == {path, report}


def test_a_write_keeps_links_and_permissions(tmp_path):
    events = tmp_path / "events.csv"
    events.touch(mode=0o600)
    (tmp_path / "link").symlink_to(events)
    run("simulate", write(tmp_path, SINGLE), *QUICK, "--trace", "link", cwd=tmp_path)
    assert events.read_text().startswith("time,event,")
    assert events.stat().st_mode & 0o777 == 0o600
