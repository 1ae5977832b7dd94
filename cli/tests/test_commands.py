"""Options, formats and exit statuses."""

import json
import re

import pytest

from command import PRIORITY, QUICK, SINGLE, UNSOLVABLE, parse_csv, row, run, run_json, write

FIELDS = {
    "solve": {"method", "error_estimate"},
    "simulate": {"std_error", "ci_low", "ci_high"},
    "validate": {"std_error", "ci_low", "ci_high", "exact", "method", "verdict"},
}


def test_version():
    assert re.fullmatch(r"switchq \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.parametrize("command", ["", "validate", "simulate", "solve", "study", "check"])
def test_help_has_examples(command):
    assert f"Examples:\n  switchq {command}" in run(*command.split(), "--help").stdout


@pytest.mark.parametrize("arguments, message", [
    ("", "a command is needed"),
    ("slove FILE", '"slove" is not a command'),
    ("solve", "FILE is required"),
    ("solve FILE FILE", "not expected"),
    ("solve missing.yaml", "missing.yaml"),
    ("solve FILE --format xml", "text, json or csv"),
    ("solve FILE --method guess", "product_form"),
    ("solve FILE --metrics mean_numbr", "mean_number"),
    ("solve FILE --metrics joint_pgf", "joint_pgf needs points in measure.pgf_points"),
    ("simulate FILE --metrics transient_mean_number", "measure.transient_times"),
    ("validate FILE --metrics mean_number,sojourn_cdf --set measure.times=[]", "measure.times"),
    ("solve FILE --set servers", "PATH=VALUE"),
    ("solve FILE --set sevrers=2", "servers"),
    ("solve FILE --trace events.csv", "--trace"),
    ("simulate FILE --threads -1", "--threads"),
    ("simulate FILE --arrivals many", "many"),
    ("simulate FILE --seed -1", "seed"),
    ("simulate FILE --engine diesel", "auto or scalar"),
    ("solve FILE --metrics ,", "--metrics: the value is empty"),
    ("study FILE --out --always-simulate", "--out: the value is missing"),
])
def test_bad_arguments_are_named(tmp_path, arguments, message):
    path = write(tmp_path, SINGLE)
    result = run(*[path if word == "FILE" else word for word in arguments.split()], status=2)
    assert message in result.stderr
    assert result.stdout == ""


@pytest.mark.parametrize("command", ["validate", "simulate", "study"])
def test_every_option_refuses_an_empty_value(tmp_path, command):
    path = write(tmp_path, {**SINGLE, "study": {"vary": {"capacity": [1]}}})
    options = re.findall(r"^  (--[\w-]+) \S", run(command, "--help").stdout, re.M)
    assert {"--format", "--threads", "--report"} <= set(options)
    for option in options:
        for words in [f"{option}=", "--all"], [option, ""]:
            error = run(command, path, *QUICK, *words, status=2, cwd=tmp_path).stderr
            assert f"{option}: the value is empty" in error
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("command", ["validate", "simulate", "study"])
def test_run_names_the_engine_threads_and_ranks(tmp_path, command):
    path = write(tmp_path, {**SINGLE, "study": {"vary": {"capacity": [5]}}})
    facts = run_json(command, path, "--arrivals", "1e6", "--threads", 2, "--engine", "scalar")["run"]
    assert (facts["engine"], facts["threads"], facts["ranks"]) == ("scalar", 2, 1)


@pytest.mark.parametrize("command", FIELDS)
def test_json_and_csv_have_the_same_rows(tmp_path, command):
    arguments = (command, write(tmp_path, PRIORITY), *QUICK, "--seed", 7)
    document = run_json(*arguments, status=(0, 3))
    assert document["format"] == 1
    assert {"version", "seed", "arrivals", "seconds", "estimator"} <= document["run"].keys()
    assert document["run"]["seed"] == document["scenario"]["run"]["seed"] == 7
    rows = document["results"]
    assert len({(each["metric"], each["class"], str(each["at"])) for each in rows}) == len(rows)

    lines = parse_csv(run(*arguments, "--format", "csv", status=(0, 3)).stdout)
    assert len(lines) == len(rows) > 50
    for line, each in zip(lines, rows):
        assert {"metric", "class", "at", "value"} | FIELDS[command] <= each.keys()
        assert each["value"] is not None or each["note"]
        for field, value in each.items():
            cell = line[field]
            assert (cell if isinstance(value, str) else json.loads(cell or "null")) == value


def test_set_changes_the_system(tmp_path):
    document = run_json("solve", "--set", "classes.1.arrival_rate=0.9",
                        "--set", "classes.1.arrival_rate=0.75", write(tmp_path, SINGLE))
    assert row(document, "mean_number", "1")["value"] == pytest.approx(3, rel=1e-10)


def test_set_takes_a_list(tmp_path):
    document = run_json("solve", "--metrics", "busy_period_lst", write(tmp_path, SINGLE),
                        "--set", "measure.lst_points=[0, 0.75]")
    assert {each["at"] for each in document["results"]} == {0, 0.75}


def test_the_resolved_scenario_repeats_the_run_on_any_threads(tmp_path):
    first = run_json("simulate", write(tmp_path, PRIORITY), *QUICK, "--seed", 5, "--threads", 1)
    again = run_json("simulate", write(tmp_path, first["scenario"]), "--threads", 3)
    assert again["results"] == first["results"]


@pytest.mark.parametrize("command", FIELDS)
def test_metrics_selects_rows(tmp_path, command):
    document = run_json(command, write(tmp_path, PRIORITY), *QUICK,
                        "--metrics", "mean_number,throughput", status=(0, 3))
    assert {each["metric"] for each in document["results"]} == {"mean_number", "throughput"}


def test_text_is_short_unless_all_rows_are_asked_for(tmp_path):
    path = write(tmp_path, PRIORITY)
    short = run("solve", path).stdout
    assert len(short.splitlines()) < 60
    assert "--all" in short
    assert run("solve", path, "--all").stdout.count("\nnumber_pmf ") == 22


def test_unstable_values_are_null_with_a_note(tmp_path):
    document = run_json("solve", write(tmp_path, PRIORITY), "--set", "classes.bulk.arrival_rate=2")
    assert row(document, "mean_number", "control")["value"] > 0
    assert row(document, "mean_number", "bulk")["value"] is None
    assert "unstable" in row(document, "mean_number", "bulk")["note"]


def test_solve_without_a_method_has_no_conclusion(tmp_path):
    document = run_json("solve", write(tmp_path, UNSOLVABLE), status=3)
    assert document["results"] == []
    assert any("simulate" in note for note in document["notes"])


@pytest.mark.parametrize("command", ["solve", "validate", "check"])
def test_an_unsolved_system_comes_with_advice(tmp_path, command):
    text = run(command, write(tmp_path, UNSOLVABLE), *QUICK, status=0 if command == "check" else 3).stdout
    assert "--method mean_admission" in " ".join(text.split())


def test_simulate_out_of_time_prints_what_it_has(tmp_path):
    document = run_json("simulate", write(tmp_path, SINGLE), "--arrivals", "1e12", "--threads", 1,
                        "--set", "run.max_seconds=0.1", status=3)
    assert document["run"]["ending"] == "out_of_time"
    assert document["run"]["arrivals"] < 1e12
    assert document["results"]


def test_check_gives_loads_stability_and_methods(tmp_path):
    path = write(tmp_path, PRIORITY)
    document = run_json("check", path, "--set", "classes.bulk.arrival_rate=2")
    assert [each["load"] for each in document["classes"]] == pytest.approx([0.2, 1.5])
    assert [each["stability"] for each in document["classes"]] == ["stable", "unstable"]
    applies = {each["method"]: each["applies"] for each in document["methods"]}
    assert applies["transform"] and not applies["brandwajn"]
    assert all(each["reason"] for each in document["methods"])
    text = run("check", path).stdout
    assert "transform applies" in text
    assert "brandwajn does not apply: " in text
    assert "tikhonenko_priority, an approximation" in text


def test_check_says_that_a_list_of_rates_follows_the_queue(tmp_path):
    path = write(tmp_path, SINGLE)
    for rate, said in ("[0.5, 0.2]", True), ("0.5", False):
        text = run("check", path, "--set", f"classes.1.arrival_rate={rate}").stdout
        assert ("follows the queue length, not the clock" in " ".join(text.split())) == said


@pytest.mark.parametrize("study", [
    {"vary": {"capacty": [1, 2]}},
    {"find": "capacty", "between": [1, 9], "such_that": {"metric": "loss_probability", "at_most": 0.1}},
])
def test_check_finds_a_misspelt_path_in_a_study(tmp_path, study):
    assert '"capacity"' in run("check", write(tmp_path, {**SINGLE, "study": study}), status=2).stderr


@pytest.mark.parametrize("command", ["solve", "validate"])
@pytest.mark.parametrize("method", ["tikhonenko_priority", "mean_admission"])
def test_an_approximation_is_labelled_everywhere(tmp_path, command, method):
    classes = [{"arrival_rate": rate, "service": "Exp(1)", "volume": 1} for rate in (0.3, 0.4)]
    arguments = (command, write(tmp_path, {"classes": classes, "volume_limit": 3}), *QUICK,
                 "--method", method)
    report = tmp_path / "report.html"
    text = run(*arguments, "--report", report, status=(0, 1, 3)).stdout
    assert f"{method}, an approximation" in " ".join(text.split())
    assert ">exact<" not in report.read_text()
    lines = parse_csv(run(*arguments, "--format", "csv", status=(0, 1, 3)).stdout)
    notes = [line["note"] for line in lines if line["method"] == method]
    assert notes and all("pproximat" in note for note in notes)


def test_trace_can_be_followed(tmp_path):
    scenario = {"classes": [{"name": "a", "arrival_rate": 1e-3, "service": 2, "switchover": 0.5}]}
    path = tmp_path / "events.csv"
    run("simulate", write(tmp_path, scenario), *QUICK, "--trace", path, "--trace-events", 6)
    events = parse_csv(path.read_text())
    assert [(each["event"], each["customer"], each["present_a"]) for each in events] == [
        ("admitted", "1", "1"), ("switch_started", "", "1"), ("switch_ended", "", "1"),
        ("service_started", "1", "1"), ("served", "1", "0"), ("idle", "", "0")]
    start = float(events[0]["time"])
    assert [float(each["time"]) - start for each in events] == pytest.approx(
        [0, 0, 0.5, 0.5, 2.5, 2.5])


@pytest.mark.parametrize("name", ["=1+1", "+x", "-x", "@x", '=A1,"b"'])
def test_a_name_does_not_become_a_formula(tmp_path, name):
    path = write(tmp_path, {"classes": [{**SINGLE["classes"][0], "name": name}]})
    events = tmp_path / "events.csv"
    outputs = [run(command, path, "--format", "csv").stdout for command in ("solve", "check")]
    run("simulate", path, *QUICK, "--trace", events)
    for text in [*outputs, events.read_text()]:
        assert {line["class"] for line in parse_csv(text)} - {""} == {"'" + name}
    assert row(run_json("solve", path), "mean_number", name)["value"] == pytest.approx(1)


@pytest.mark.parametrize("output", ["text", "json", "csv"])
def test_control_characters_do_not_reach_the_terminal(tmp_path, output):
    path = write(tmp_path, SINGLE, "a\x1b[2J\x9b.yaml")
    result = run("validate", path, path, *QUICK, "--format", output, status=3)
    assert "[2J" in result.stdout
    assert not re.search("[\x1b\x9b]", result.stdout + result.stderr)


def test_units_label_tables_and_change_no_number(tmp_path):
    path = write(tmp_path, {"classes": [{**SINGLE["classes"][0], "volume": 3}], "measure": {"times": [2]}})
    units = ("--set", "units={time: ms, volume: bytes}")
    text = run("solve", path, *units, "--all").stdout
    for line in (r"mean_sojourn +1 +2 +\S+ +ms ", r"throughput +1 +0\.5 +\S+ +per ms ",
                 r"mean_volume +3 +\S+ +bytes ", r"sojourn_cdf +1 +2 ms "):
        assert re.search(line, text), line
    assert "arrival rate (per ms)" in run("check", path, *units).stdout
    assert run_json("solve", path, *units)["results"] == run_json("solve", path)["results"]


@pytest.mark.parametrize("command", ["validate", "simulate", "solve", "study", "check"])
def test_a_fitted_model_says_what_its_intervals_leave_out(tmp_path, command):
    scenario = {**SINGLE, "fitted_to": "requests.csv", "study": {"vary": {"capacity": [2]}}}
    arguments = (command, write(tmp_path, scenario), *QUICK)
    report = () if command == "check" else ("--report", tmp_path / "report.html")
    outputs = [run(*arguments, *report, status=(0, 3)).stdout,
               run(*arguments, "--format", "csv", status=(0, 3)).stderr,
               *run_json(*arguments, status=(0, 3))["notes"][:1],
               *(path.read_text() for path in report[1:])]
    for text in outputs:
        assert re.search("fitted to requests.csv.*does not cover the error", " ".join(text.split()))
