"""Policies, bursty arrivals and replayed logs, as the command shows and checks them."""

import pytest

from command import QUICK, parse_csv, row, run, run_json, write

# Worked out step by step: with one server, the four customers leave at 3, 5, 6 and 11. Their
# sojourns are 3, 4, 4 and 1. The third and fourth rows are out of order.
LOG = "time,work,size\n0,3,4\n1,2,3\n10,1,1\n2,1,2\n"
REPLAY = {"classes": [{"name": "a", "arrivals": {
    "process": "trace", "file": "log.csv", "time": "time", "service": "work", "volume": "size"}}]}

POLICIES = {"classes": [{"name": "urgent", "arrival_rate": 0.4, "service": "Exp(2)", "switchover": "Exp(8)"},
                        {"name": "bulk", "arrival_rate": 0.7, "service": "Exp(1.5)", "switchover": "Exp(8)",
                         "patience": "Exp(0.8)"}],
            "capacity": 3, "push_out": True, "preemption": {"service": "none"}}
MMPP = {"process": "mmpp", "rates": [0.1, 1.6], "generator": [[-0.05, 0.05], [0.15, -0.15]]}


@pytest.fixture(name="replay")
def replay_writer(tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    return lambda **more: write(tmp_path, {**REPLAY, **more})


def verdicts(document):
    return {(each["law"], each["verdict"]) for each in document["identities"]}


def test_identities_count_the_new_ways_to_leave(tmp_path):
    document = run_json("validate", write(tmp_path, POLICIES), "--arrivals", "1e6")
    assert row(document, "push_out_probability", "bulk")["value"] > 0.01
    assert row(document, "abandonment_probability", "bulk")["value"] > 0.1
    assert verdicts(document) == {(law, "agree") for law in (
        "customer_counts", "flow_balance", "littles_law", "time_shares", "littles_law_for_waits", "abandonment_rate")}


def test_a_trace_shows_the_new_ways_to_leave(tmp_path):
    run("simulate", write(tmp_path, POLICIES), *QUICK, "--trace", tmp_path / "events.csv", "--trace-events", 5000)
    events = parse_csv((tmp_path / "events.csv").read_text())
    assert {"pushed_out", "abandoned", "switch_dropped"} <= {each["event"] for each in events}
    for before, each in zip(events, events[1:]):
        if each["event"] in ("pushed_out", "abandoned"):
            assert int(each["present_bulk"]) == int(before["present_bulk"]) - 1 and each["customer"]


@pytest.mark.parametrize("arrivals, rate", [
    ({"arrivals": MMPP}, 0.75 * 0.1 + 0.25 * 1.6),
    ({"arrivals": {"process": "renewal", "gap": "U[1, 3]"}}, 0.5),
    ({"arrival_rate": 0.2, "batch": {"dist": "discrete", "values": [1, 4], "probabilities": [0.5, 0.5]}}, 0.5),
], ids=["mmpp", "renewal", "batch"])
def test_identities_hold_where_arrivals_do_not_see_time_averages(tmp_path, arrivals, rate):
    path = write(tmp_path, {"classes": [{**arrivals, "service": "Exp(0.8)"}], "capacity": 4})
    assert run_json("check", path)["classes"][0]["load"] == pytest.approx(rate / 0.8)
    document = run_json("validate", path, "--arrivals", "3e5", status=(0, 3))
    assert {verdict for _, verdict in verdicts(document)} == {"agree"}
    (flow,) = [each for each in document["identities"] if each["law"] == "flow_balance"]
    assert flow["allowed"] < 0.05 * flow["left"]


def test_a_replay_is_exact_for_its_log_and_shows_the_notes_on_it(replay):
    document = run_json("simulate", replay())
    sojourn = row(document, "mean_sojourn", "a")
    assert [sojourn[field] for field in ("value", "ci_low", "ci_high")] == pytest.approx([3, 3, 3])
    assert any("sorted" in note for note in document["notes"])
    text = run("simulate", replay()).stdout
    assert "no forecast" in " ".join(text.split()) and "% interval" not in text
    assert "sorted" in run("check", replay()).stdout


def test_validate_checks_the_identities_and_expected_values_of_a_replay(replay):
    document = run_json("validate", replay(), status=3)
    assert document["verdict"] == "no_reference"
    assert {("littles_law", "agree"), ("customer_counts", "agree")} <= verdicts(document)
    for value, status in (3, 0), (3.01, 1):
        expected = [{"metric": "mean_sojourn", "class": "a", "value": value, "tolerance": 1e-9}]
        run("validate", replay(expected=expected), status=status)


def test_a_sweep_replays_a_log_faster(replay):
    # Twice as fast, the customers come at 0, 0.5, 1 and 5, and leave at 3, 5, 6 and 7.
    study = {"vary": {"classes.a.arrivals.speed_up": [1, 2]}, "metrics": ["mean_sojourn"]}
    rows = run_json("study", replay(study=study))["results"]
    assert [each["value"] for each in rows] == pytest.approx([3, 14.5 / 4])


def test_a_search_sizes_the_memory_for_a_log_and_its_folder_knows_the_log(tmp_path, replay):
    # The first three customers are present together, and hold 9.
    path = replay(study={"find": "volume_limit", "between": [4, 50],
                         "such_that": {"metric": "volume_loss_probability", "at_most": 0}})
    arguments = ("study", path, "--out", tmp_path / "out")
    assert "is 9 (exact for this log" in run_json(*arguments)["summary"]
    assert run_json(*arguments)["run"]["resumed"] > 0
    (tmp_path / "log.csv").write_text(LOG.replace("10,", "10.000001,"))
    assert "another scenario" in run(*arguments, status=2).stderr


def test_a_trace_does_not_replace_the_log(tmp_path, replay):
    assert "would overwrite" in run("simulate", replay(), "--trace", tmp_path / "log.csv", status=2).stderr
    assert (tmp_path / "log.csv").read_text() == LOG
