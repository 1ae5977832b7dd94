import io
import json

import pandas
from pytest import approx
from studying import command, mm1k_loss, refusal, run, study

QUEUE = """
classes: [{name: a, arrival_rate: 0.5, service: Exp(1)}]
capacity: 3
run: {arrivals: 2e5}
"""
GRID = QUEUE + """study:
  vary:
    capacity: {from: 2, to: 6, step: 2}
    classes.a.arrival_rate: [0.6, 0.9]
  metrics: [loss_probability]
"""


def system_rows(result):
    return [row for row in result["results"] if row["class"] is None]


def test_every_combination_has_an_estimate_and_the_exact_value(tmp_path):
    rows = system_rows(study(tmp_path, GRID))
    assert [tuple(row["point"].values()) for row in rows] == [(k, a) for k in (2, 4, 6) for a in (0.6, 0.9)]
    for row in rows:
        loss = mm1k_loss(row["point"]["classes.a.arrival_rate"], row["point"]["capacity"])
        assert row["exact"] == approx(loss, rel=1e-9)
        assert abs(row["value"] - loss) < 4 * row["std_error"] < 0.2 * loss
        assert row["verdict"] == "agree"


def test_csv_has_a_column_for_each_path_and_loads_into_pandas(tmp_path):
    text = run(command(tmp_path, GRID, "--format", "csv")).stdout
    table = pandas.read_csv(io.StringIO(text), float_precision="round_trip")
    assert list(table.columns[:3]) == ["capacity", "classes.a.arrival_rate", "metric"]
    assert table["capacity"].dtype == "int64"
    assert list(table["value"]) == [row["value"] for row in study(tmp_path, GRID)["results"]]


def test_values_and_confidence_are_shown_as_they_are_meant(tmp_path):
    scenario = QUEUE + 'study: {vary: {classes.a.service: ["Er(2, 4)"], run.confidence: [0.9, 0.99]}}'
    assert study(tmp_path, scenario)["results"][0]["point"] == {"classes.a.service": "Er(2, 4)", "run.confidence": 0.9}
    assert "% interval" not in run(command(tmp_path, scenario)).stdout


def test_no_approximation_stands_in_for_a_missing_exact_value(tmp_path):
    scenario = """
classes:
  - {arrival_rate: 0.3, service: Exp(1), volume: Exp(1)}
  - {arrival_rate: 0.4, service: Exp(2), volume: Exp(1)}
volume_limit: 3
run: {arrivals: 2e4}
study: {vary: {preemption.service: [resume, loss]}, metrics: [blocking_probability]}
"""
    rows = study(tmp_path, scenario)["results"]
    assert {row["point"]["preemption.service"] for row in rows} == {"resume", "loss"}
    assert all(row["exact"] is None and row["value"] > 0 for row in rows)


def test_points_are_independent_and_threads_change_nothing(tmp_path):
    twice = QUEUE + "study: {vary: {name: [first, second]}, metrics: [idle_probability]}"
    first, second = study(tmp_path, twice)["results"]
    assert first["value"] != second["value"]
    assert study(tmp_path, twice, "--threads", 3)["results"] == [first, second]


def test_a_bad_point_is_reported_before_any_work(tmp_path):
    scenario = QUEUE + "study: {vary: {classes.a.arrival_rate: [0.5, -1]}}"
    message = refusal(tmp_path, scenario, "--arrivals", "1e15", "--out", tmp_path / "out")
    assert "scenario.yaml:5" in message and "classes.a.arrival_rate=-1" in message
    assert not (tmp_path / "out").exists()


def test_precision_is_asked_of_the_metrics_of_the_study(tmp_path):
    scenario = QUEUE + "study: {vary: {capacity: [2, 40]}, metrics: [mean_number]}"
    result = study(tmp_path, scenario, "--set", "run={relative_error: 0.02, estimator: direct}")
    assert len(result["results"]) == 2
    assert all(row["ci_high"] - row["ci_low"] <= 0.04 * row["value"] for row in result["results"])


def test_a_scenario_without_a_study_is_refused(tmp_path):
    assert 'no "study"' in refusal(tmp_path, QUEUE)


def test_the_first_point_is_the_plain_simulation(tmp_path):
    swept = study(tmp_path, QUEUE + "study: {vary: {capacity: [3]}, metrics: [mean_number]}")
    plain = run(command(tmp_path, QUEUE, "--metrics", "mean_number", "--format", "json", verb="simulate"))
    assert swept["results"][0]["value"] == json.loads(plain.stdout)["results"][0]["value"]


def test_null_and_lists_keep_their_types_in_a_point(tmp_path):
    scenario = QUEUE + """study:
  vary: {capacity: [null], classes.a.arrival_rate: [[0.1, 0.2]]}
  metrics: [idle_probability]
"""
    (found,) = study(tmp_path, scenario)["results"]
    assert found["point"] == {"capacity": None, "classes.a.arrival_rate": [0.1, 0.2]}
    table = run(command(tmp_path, scenario, "--format", "csv")).stdout
    assert table.splitlines()[1].startswith(',"[0.1, 0.2]",')
