"""Input past the stated limits is refused, within a cap on memory and on processor time."""

import os
import resource

import pytest

MIB = 1 << 20
ONE_CLASS = "classes: [{arrival_rate: 1, service: 1}]\n"
WITH_DATA = "classes: [{arrival_rate: 1, service: {dist: empirical, file: d.csv, column: t}}]"


def capped():
    # The caps catch runaway growth; they are no measure of speed. Sanitizers need more of both.
    if "SWITCHQ_SANITIZER" not in os.environ:
        resource.setrlimit(resource.RLIMIT_AS, (200 * MIB, 200 * MIB))
        resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def repeated_aliases(template):
    lines = [f"x-{i}: &a{i} " + template.replace("*a", f"*a{i - 1}") for i in range(1, 30)]
    return "\n".join(["x-0: &a0 {k: 1}", *lines])


def sweep(*ends):
    axes = (f"x{i}: {{from: 1, to: {end}, step: 1}}" for i, end in enumerate(ends))
    return ONE_CLASS + "study: {vary: {" + ", ".join(axes) + "}}"


CASES = {
    "file size": ("#" * (MIB + 1), "limit of 1 MiB"),
    "brackets": ("[" * 200_000, "limit of 32 levels"),
    "a file of brackets": ("{" * MIB, "limit of 250000 values"),
    "dashes": ("- " * 500_000, "limit of 32 levels"),
    "one long list": ("[" + "1," * 500_000 + "]", "limit of 250000 values"),
    "depth through aliases": (repeated_aliases("[[*a]]"), "limit of 32 levels"),
    "alias expansion": (repeated_aliases("[*a, *a, *a, *a]"), "limit of 250000 values"),
    "merge expansion": (repeated_aliases("{<<: [*a, *a, *a]}"), "limit of 250000 values"),
    "aliased text": (f"a: &a {'0' * 500_000}\nb: [{'*a,' * 1000}]", "limit of 250000 values"),
    "alias cycle": ("a: &a [*a]", "inside its own anchor"),
    "classes": ("classes:\n" + "- {arrival_rate: 1, service: 1}\n" * 65, "the limit is 64"),
    "points": (ONE_CLASS + f"measure: {{times: {list(range(1001))}}}", "the limit is 1000"),
    "numbers": (ONE_CLASS + "measure: {numbers_up_to: 1e9}", "the limit is 100000"),
    "one range": (sweep(1e15), "the limit is 100000"),
    "many ranges": (sweep(*[1e5] * 1000), "the limit is 100000"),
}


@pytest.mark.parametrize("text, message", CASES.values(), ids=CASES)
def test_a_scenario_past_a_limit_is_refused(read, text, message):
    assert message in read(text, preexec_fn=capped)


def test_a_scenario_at_the_limits_is_read(read):
    classes = "classes:\n" + "- {arrival_rate: 1, service: 1}\n" * 64
    scenario = read(classes + f"measure: {{times: {list(range(1000))}}}", preexec_fn=capped)
    assert (len(scenario["classes"]), len(scenario["measure"]["times"])) == (64, 1000)


def test_a_scenario_may_come_from_a_pipe_within_the_same_limit(read):
    assert read(None, path="/dev/stdin", input=ONE_CLASS + "servers: 3")["servers"] == 3
    assert "limit of 1 MiB" in read(None, path="/dev/stdin", input="#" * 2 * MIB)


def test_a_data_file_past_the_size_limit_is_refused_unread(read, tmp_path):
    with open(tmp_path / "d.csv", "wb") as sparse:
        sparse.truncate(1024 * MIB + 1)
    assert "limit of 1024 MiB" in read(WITH_DATA, preexec_fn=capped)


def test_a_data_file_with_too_many_rows_is_refused(read, tmp_path):
    (tmp_path / "d.csv").write_text("t\n" + "1\n" * 10_001_000)
    assert "limit of 10000000 rows" in read(WITH_DATA, preexec_fn=capped)


def test_a_data_file_with_too_many_columns_is_refused(read, tmp_path):
    (tmp_path / "d.csv").write_text("t,u\n" + "1," * 5_000_000)
    assert "cells in a table of 2 columns" in read(WITH_DATA, preexec_fn=capped)


def test_a_million_rows_are_read_to_the_last(read, tmp_path):
    rows = "".join(f"{i},0.{i}\n" for i in range(1, 1_000_000))
    (tmp_path / "d.csv").write_text(f"id,t\n{rows}0,-1\n")
    assert 'd.csv:1000001: "-1" is negative' in read(WITH_DATA, preexec_fn=capped)


def test_a_log_of_a_million_rows_is_read_to_the_last(read, tmp_path):
    rows = "".join(f"1700000000.{i:06},{i}\n" for i in range(1, 1_000_000))
    (tmp_path / "d.csv").write_text(f"t,work\n{rows}1700000001,-1\n")
    text = "classes: [{arrivals: {process: trace, file: d.csv, time: t, service: work}}]"
    assert 'd.csv:1000001: "-1" is negative' in read(text, preexec_fn=capped)
