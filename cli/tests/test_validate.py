"""The main job: it agrees where it should, and it can fail."""

import pytest

from command import (PRIORITY, QUICK, ROOT, SINGLE, UNSOLVABLE, parse_csv, row, run, run_json,
                     write)

SHIPPED = sorted(path for folder in ("reference", "papers")
                 for path in (ROOT / "scenarios" / folder).glob("*.yaml"))
ENOUGH = ("--arrivals", "1e6")


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_shipped_scenarios_agree(path):
    # Most need less than their own budget. A disagreement at any budget fails at once.
    document = run_json("validate", path, *ENOUGH, status=(0, 3))
    if path.parent.name == "reference" and path.stem != "arrivals-butools-priority":
        # But for that one chain, which is too large, the solver must give every expected value.
        assert [each for each in document["results"] if "expected" in each and each["exact"] is None] == []
    if path.stem == "scheme-heavy-load":
        # Its mean numbers need 3e8 arrivals, too many for a test, to be known within 5%.
        assert run_json("validate", path, "--arrivals", "1e7", status=3)["verdict"] == "inconclusive"
        document = run_json("validate", path, "--arrivals", "4e6", "--metrics",
                            "busy_period_lst,serving_probability")
    elif path.stem == "general-overloaded":
        # Its busy periods are so few that their metrics need 3e8 arrivals too.
        document = run_json("validate", path, "--arrivals", "2e6", "--metrics",
                            "mean_number,serving_probability,blocking_probability")
    elif document["verdict"] != "agree":
        document = run_json("validate", path, status=(0, 3))
    assert document["verdict"] == "agree", document["reason"]


@pytest.mark.parametrize("change", [
    {"preemption": {"service": "repeat"}},
    {"classes": [PRIORITY["classes"][0], {**PRIORITY["classes"][1], "service": "Er(3, 4.08)"}]},
    {"classes": [PRIORITY["classes"][0], {**PRIORITY["classes"][1], "arrival_rate": 2}]},
], ids=["wrong rule", "rate 2% off", "unstable"])
def test_a_wrong_reference_disagrees(tmp_path, change):
    reference = write(tmp_path, {**PRIORITY, **change}, "reference.yaml")
    text = run("validate", write(tmp_path, PRIORITY), *ENOUGH, "--reference", reference,
               status=1).stdout
    lines = text.splitlines()
    assert lines[0] == "DISAGREE: router"
    header = next(i for i, line in enumerate(lines) if line.startswith("metric"))
    assert "disagree" in lines[header + 1]
    assert len(lines) < 45


def test_a_right_reference_agrees_whatever_its_names_and_points(tmp_path):
    classes = [{**each, "name": each["name"].upper()} for each in PRIORITY["classes"]]
    reference = write(tmp_path, {"classes": classes, "measure": {"lst_points": [9]}}, "other.yaml")
    scenario = {**PRIORITY, "measure": {"lst_points": [0.25]}, "expected": [
        {"metric": "traffic", "class": "control", "value": 0.22 / 1.02, "tolerance": 1e-12}]}
    document = run_json("validate", write(tmp_path, scenario), *ENOUGH, "--reference", reference)
    assert row(document, "busy_period_lst", "bulk", 0.25)["verdict"] == "agree"
    assert row(document, "traffic", "control")["expected_verdict"] == "agree"


def test_a_reference_needs_as_many_classes(tmp_path):
    reference = write(tmp_path, SINGLE, "reference.yaml")
    error = run("validate", write(tmp_path, PRIORITY), "--reference", reference, status=2).stderr
    assert "reference.yaml: the reference has 1 class" in error


def test_a_tiny_budget_is_inconclusive(tmp_path):
    document = run_json("validate", write(tmp_path, PRIORITY), *QUICK, status=3)
    assert document["verdict"] == "inconclusive"


def test_without_a_method_only_identities_are_checked(tmp_path):
    document = run_json("validate", write(tmp_path, UNSOLVABLE), *QUICK, status=3)
    assert document["verdict"] == "no_reference"
    assert any("volume" in note for note in document["notes"])
    assert {(each["law"], each["verdict"]) for each in document["identities"]} == {
        (law, "agree") for law in
        ("customer_counts", "flow_balance", "littles_law", "time_shares", "littles_law_for_waits")}


def test_a_method_is_not_applied_outside_its_assumptions(tmp_path):
    scenario = {**SINGLE, "expected": [
        {"metric": "idle_probability", "value": 0.5, "tolerance": 1e-9}]}
    document = run_json("validate", write(tmp_path, scenario), *ENOUGH, "--method", "brandwajn",
                        status=3)
    assert document["verdict"] == "no_reference"
    assert all(each["exact"] is None for each in document["results"])


def test_expected_values_and_misprints_are_shown(tmp_path):
    scenario = {**SINGLE, "expected": [
        {"metric": "mean_number", "class": "1", "value": 1.5, "tolerance": 1e-6, "misprint": True},
        {"metric": "mean_sojourn", "class": "1", "value": 2.001, "tolerance": 1e-6}]}
    path = write(tmp_path, scenario)
    text = run("validate", path, *ENOUGH, status=1).stdout
    assert "1 expected value did not hold" in text
    assert "misprint, refuted by solver and simulator" in text
    checked = row(run_json("validate", path, *QUICK, status=1), "mean_sojourn", "1")
    assert (checked["expected"], checked["tolerance"], checked["verdict"]) == (
        2.001, 1e-6, "disagree")


def test_several_files_share_one_verdict(tmp_path):
    files = [write(tmp_path, SINGLE, "a.yaml"), write(tmp_path, UNSOLVABLE, "b.yaml")]
    document = run_json("validate", *files, *ENOUGH, status=3)
    assert document["verdict"] == "no_reference"
    assert [each["verdict"] for each in document["validations"]] == ["agree", "no_reference"]
    lines = parse_csv(run("validate", *files, *QUICK, "--format", "csv", status=3).stdout)
    assert {line["file"] for line in lines} == set(map(str, files))


def test_a_bad_last_file_stops_the_run_before_it_starts(tmp_path):
    files = [write(tmp_path, SINGLE, "a.yaml"), write(tmp_path, {"clases": []}, "b.yaml")]
    assert "b.yaml:1:" in run("validate", *files, "--arrivals", "1e13", status=2).stderr


def test_structural_zeros_are_no_agreement(tmp_path):
    overloaded = {"classes": [{"arrival_rate": 3, "service": "Exp(1)"}], "servers": 2}
    result = run("validate", write(tmp_path, overloaded), *QUICK, status=3)
    assert "Nothing was tested" in result.stdout
    run("validate", write(tmp_path, SINGLE), *QUICK, "--metrics", "loss_probability", status=3)

    def pair(rate, service):
        return {"classes": [{"arrival_rate": rate, "service": service},
                            {"arrival_rate": 0.3, "service": service, "capacity": 3}]}

    run("validate", write(tmp_path, pair(2, "Exp(1)")), "--arrivals", "100",
        "--reference", write(tmp_path, pair(50, "Exp(7)"), "other.yaml"), status=3)


@pytest.mark.parametrize("absent", [{"arrival_rate": 0}, {"arrival_rate": [0, 1]}])
def test_a_class_that_never_enters_does_not_stand_in_the_way(tmp_path, absent):
    scenario = {"classes": [*SINGLE["classes"], {"service": "Exp(1)", **absent}]}
    assert run_json("validate", write(tmp_path, scenario), *ENOUGH)["verdict"] == "agree"


def test_a_null_row_gives_its_reason_once(tmp_path):
    scenario = {"classes": [{"arrival_rate": 2, "service": "Exp(1)"}]}
    document = run_json("validate", write(tmp_path, scenario), *QUICK, status=(0, 3))
    note = row(document, "mean_number", "1")["note"]
    assert note.count("no stationary value") == note.count("is unstable") == 1
