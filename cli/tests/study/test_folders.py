import ctypes
import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from studying import command, refusal, run, study

# No method solves it, so a search must simulate.
QUEUE = 'classes: [{name: a, arrival_rate: 0.7, service: "U[0, 2]", patience: 50}]\nrun: {arrivals: 2e4}\n'
SWEEP = QUEUE + "study: {vary: {capacity: [2, 3, 4]}, metrics: [loss_probability]}\n"
SEARCH = QUEUE + "study: {find: capacity, between: [1, 40], such_that: {metric: loss_probability, at_most: 0.01}}\n"
ENDLESS = QUEUE + "study: {vary: {run.arrivals: [1e4, 1e15]}}\n"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def start_until_stored(arguments, out, files):
    process = subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True)
    while len(list(out.glob("[!.]*-*.json"))) < files and process.poll() is None:
        time.sleep(0.001)
    return process


@pytest.mark.parametrize("scenario", [SWEEP, SEARCH])
def test_after_kill_9_the_same_command_gives_the_same_results(tmp_path, scenario):
    out = tmp_path / "out"
    options = ["--arrivals", "7e5", "--out", out]
    process = start_until_stored(command(tmp_path, scenario, *options), out, files=1)
    process.kill()
    process.communicate()
    resumed = study(tmp_path, scenario, *options, "--threads", 2)
    unbroken = study(tmp_path, scenario, *options[:2])
    assert resumed["run"]["resumed"] > 0
    assert resumed["results"] == unbroken["results"]
    assert resumed.get("found") == unbroken.get("found")


def test_a_folder_in_use_is_refused_and_ctrl_c_stores_no_half_point(tmp_path):
    out = tmp_path / "out"
    process = start_until_stored(command(tmp_path, ENDLESS, "--out", out, "--format", "json"), out, 1)
    try:
        second = subprocess.run(process.args, capture_output=True, text=True, timeout=60)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    finally:
        process.kill()
    assert second.returncode == 2 and "another run is using it" in second.stderr
    assert process.returncode == 3 and result["run"]["ending"] == "interrupted"
    assert result["results"][0]["ending"] == "complete"
    assert [path.name for path in out.glob("point-*")] == ["point-000001.json"]


def test_a_point_that_runs_out_of_time_is_shown_but_not_stored(tmp_path):
    out = tmp_path / "out"
    scenario = QUEUE + "study: {vary: {run.arrivals: [1e15]}}\n"
    result = study(tmp_path, scenario, "--out", out, "--set", "run.max_seconds=0.1", status=3)
    assert {row["ending"] for row in result["results"]} == {"out_of_time"}
    assert not list(out.glob("point-*"))


def test_a_report_takes_no_name_that_the_folder_needs(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    assert "would overwrite" in refusal(tmp_path, SWEEP, "--out", out, "--report", out / "study.json")


def test_a_time_limit_may_change_between_runs(tmp_path):
    study(tmp_path, SWEEP, "--out", tmp_path / "out")
    again = study(tmp_path, SWEEP, "--out", tmp_path / "out", "--set", "run.max_seconds=999")
    assert again["run"]["resumed"] == 3


@pytest.mark.parametrize(
    "change, cause",
    [
        (["--seed", 2], "seed 1, not 2"),
        (["--arrivals", 30000], "another scenario"),
        (["--set", "classes.a.arrival_rate=0.7000001"], "another scenario"),
        (["--set", "study.metrics=[mean_number]"], "another scenario"),
    ],
)
def test_a_folder_of_another_study_is_refused_and_left_alone(tmp_path, change, cause):
    out = tmp_path / "out"
    study(tmp_path, SWEEP, "--out", out)
    before = contents(out)
    assert cause in refusal(tmp_path, SWEEP, "--out", out, *change)
    assert contents(out) == before


def test_measured_data_count_by_content_and_not_by_place(tmp_path):
    scenario = SWEEP.replace('"U[0, 2]"', "{dist: empirical, file: times.csv, column: t}")
    here, there, out = tmp_path / "here", tmp_path / "there", tmp_path / "out"
    here.mkdir()
    (here / "times.csv").write_text("t\n0.5\n1.5\n")
    study(here, scenario, "--out", out)
    here.rename(there)
    assert study(there, scenario, "--out", out)["run"]["resumed"] == 3
    (there / "times.csv").write_text("t\n0.5\n1.6\n")
    assert "another scenario" in refusal(there, scenario, "--out", out)


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("thesis.tex", "draft", "holds thesis.tex"),
        ("study.json", "[1, 2", "damaged"),
        ("study.json", '{"format": 2, "version": "9.0.0"}', "format 2, from switchq 9.0.0"),
    ],
)
def test_a_foreign_folder_is_refused_and_left_alone(tmp_path, name, text, cause):
    out = tmp_path / "out"
    out.mkdir()
    (out / name).write_text(text)
    assert cause in refusal(tmp_path, SWEEP, "--out", out)
    assert "not a folder" in refusal(tmp_path, SWEEP, "--out", out / name)
    assert contents(out) == {name: text.encode()}


@pytest.mark.parametrize("damage", ["empty", "cut", "digit", "copy"])
def test_a_damaged_point_is_worked_out_again(tmp_path, damage):
    out = tmp_path / "out"
    whole = study(tmp_path, SWEEP, "--out", out)
    file = out / "point-000002.json"
    text = file.read_text()
    other = (out / "point-000001.json").read_text()
    damaged = {"empty": "", "cut": text[:300], "digit": text.replace('"value":"0.', '"value":"1.'), "copy": other}
    file.write_text(damaged[damage])
    again = study(tmp_path, SWEEP, "--out", out)
    assert again["results"] == whole["results"] and again["run"]["resumed"] == 2
    assert any("point-000002.json was damaged" in note for note in again["notes"])
    assert file.read_text() == text


def test_a_full_disk_is_an_error_that_leaves_earlier_points_whole(tmp_path):
    out = tmp_path / "out"
    growing = QUEUE + "study: {vary: {measure.numbers_up_to: [1, 200]}, metrics: [number_pmf]}\n"
    done = run(
        command(tmp_path, growing, "--out", out),
        status=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000)),
    )
    assert "cannot write" in done.stderr and "point-000002.json" in done.stderr
    assert sorted(os.listdir(out)) == [".lock", "point-000001.json", "study.json"]
    resumed = study(tmp_path, growing, "--out", out)
    assert resumed["run"]["resumed"] == 1
    assert resumed["results"] == study(tmp_path, growing)["results"]


def obey_permissions():
    """Root may write anywhere, unless it gives that right up."""
    pr_capbset_drop, cap_dac_override = 24, 1
    ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)


@pytest.mark.parametrize("scenario", [SWEEP, SEARCH])
def test_a_finished_study_opens_in_a_read_only_folder(tmp_path, scenario):
    out = tmp_path / "out"
    arguments = command(tmp_path, scenario, "--out", out, "--format", "csv")
    first = run(arguments).stdout
    (out / ".lock").unlink()
    out.chmod(0o555)
    if subprocess.run(["test", "-w", out], preexec_fn=obey_permissions, check=False).returncode == 0:
        pytest.skip("this user can write anywhere")
    assert run(arguments, preexec_fn=obey_permissions).stdout == first
    assert not (out / ".lock").exists()

    out.chmod(0o755)
    min(out.glob("*-*.json")).unlink()
    out.chmod(0o555)
    assert "is not finished" in run(arguments, status=2, preexec_fn=obey_permissions).stderr
    out.chmod(0o755)


def test_a_search_stored_by_release_0_1_still_resumes(tmp_path):
    sample = Path(__file__).parent / "format-1-search"
    out = shutil.copytree(sample / "out", tmp_path / "out")
    result = study(tmp_path, (sample / "scenario.yaml").read_text(), "--out", out)
    assert result["run"]["resumed"] == len(list((sample / "out").glob("*-*.json")))
    assert result["found"]["sufficient"] == 2


def test_a_folder_of_format_1_still_opens(tmp_path):
    """Users have such folders: if this fails, mend the program and leave the sample as it is."""
    sample = Path(__file__).parent / "format-1"
    out = shutil.copytree(sample / "out", tmp_path / "out")
    result = study(tmp_path, (sample / "scenario.yaml").read_text(), "--out", out)
    assert result["run"]["resumed"] == 2
    stored = [json.loads(path.read_text())["record"] for path in sorted(out.glob("point-*"))]
    values = [float(row["value"]) for record in stored for row in record["estimates"]]
    assert [row["value"] for row in result["results"]] == values
