import itertools
import math
from pathlib import Path

import pytest
from studying import command, mm1k_loss, refusal, run, study

QUEUE = "classes: [{name: a, arrival_rate: 0.7, service: Exp(1)}]\n"


def search(key, between, bound, metric="loss_probability", more=""):
    return f"study: {{find: {key}, between: {between}, such_that: {{metric: {metric}, {more} at_most: {bound}}}}}"


def first(values, holds):
    return next(value for value in values if holds(value))


def answer(result):
    return [result["found"][part] for part in ("low", "value", "high")]


@pytest.mark.parametrize("key", ["capacity", "classes.a.capacity"])
def test_places_by_an_exact_method(tmp_path, key):
    result = study(tmp_path, QUEUE + search(key, [0, 1000000], 1e-9))
    assert answer(result) == [first(itertools.count(1), lambda k: mm1k_loss(0.7, k) <= 1e-9)] * 3
    assert result["run"]["arrivals"] == 0


def test_servers_from_an_overloaded_start(tmp_path):
    def erlang_c_sojourn(servers, load=4.5):
        last = load**servers / math.factorial(servers) * servers / (servers - load)
        waits = last / (last + sum(load**n / math.factorial(n) for n in range(servers)))
        return 1 + waits / (servers - load)

    scenario = "classes: [{name: a, arrival_rate: 4.5, service: Exp(1)}]\n"
    result = study(tmp_path, scenario + search("servers", [1, 50], 1.01, "mean_sojourn", "class: a,"))
    assert answer(result) == [first(range(5, 50), lambda n: erlang_c_sojourn(n) <= 1.01)] * 3


def test_a_value_that_just_meets_the_bound_suffices(tmp_path):
    at_full_load = QUEUE.replace("0.7", "1")
    assert answer(study(tmp_path, at_full_load + search("capacity", [1, 50], 0.1))) == [9, 9, 9]


def test_a_saw_toothed_loss_gives_its_first_dip_and_a_warning(tmp_path):
    def small_loss(limit):
        """Ample servers make the two counts Poisson, cut off at the limit."""
        weights = {
            (m, n): 0.2**m / math.factorial(m) * 2.0**n / math.factorial(n)
            for n in range(limit // 7 + 1)
            for m in range(limit - 7 * n + 1)
        }
        return sum(w for (m, n), w in weights.items() if m + 7 * n == limit) / sum(weights.values())

    scenario = """
classes:
  - {name: small, arrival_rate: 0.2, service: Exp(1), volume: 0.1}
  - {name: large, arrival_rate: 2, service: Exp(1), volume: 0.7}
servers: 200
capacity: 200
""" + search("volume_limit", [0.7, 9], 1e-8, more="class: small,")
    smallest = first(itertools.count(7), lambda limit: small_loss(limit) <= 1e-8)
    result = study(tmp_path, scenario)
    assert answer(result) == [smallest / 10] * 3
    assert result["found"]["fails_again"][0] == (smallest + 1) / 10
    assert "fail again" in result["summary"]


def test_nothing_in_the_range_suffices(tmp_path):
    scenario = QUEUE + search("capacity", [1, 10], 1e-9)
    assert answer(study(tmp_path, scenario, status=3)) == [None] * 3
    assert "No capacity from 1 to 10" in run(command(tmp_path, scenario), status=3).stdout


def test_simulation_brackets_the_answer_and_works_hardest_near_it(tmp_path):
    scenario = QUEUE + "run: {arrivals: 1e6}\n" + search("capacity", [1, 1000], 0.0062)
    smallest = first(itertools.count(1), lambda k: mm1k_loss(0.7, k) <= 0.0062)
    result = study(tmp_path, scenario, "--always-simulate")
    low, value, high = answer(result)
    assert smallest - 1 <= low <= value == smallest <= high <= smallest + 1
    assert result["run"]["arrivals"] < 0.3 * 1e6 * len(result["results"])


def test_simulation_sizes_for_a_loss_too_rare_to_count(tmp_path):
    scenario = QUEUE.replace("0.7", "0.4") + search("capacity", [19, 100], 1.5e-9)
    smallest = first(itertools.count(1), lambda k: mm1k_loss(0.4, k) <= 1.5e-9)
    result = study(tmp_path, scenario, "--always-simulate", "--arrivals", "1e6")
    assert answer(result) == [smallest] * 3
    assert "rare_event" in result["run"]["estimator"]


def test_a_run_too_short_to_see_the_loss_proves_nothing(tmp_path):
    scenario = QUEUE + "run: {arrivals: 1e4, estimator: direct}\n" + search("capacity", [1, 200], 1e-9)
    result = study(tmp_path, scenario, "--always-simulate", status=3)
    assert answer(result)[1:] == [None, None]
    assert "could not be shown" in result["summary"]


def test_an_unknown_key_is_refused(tmp_path):
    assert 'did you mean "capacity"' in refusal(tmp_path, QUEUE + search("capasity", [1, 10], 0.1))


@pytest.mark.parametrize("highest", [2, 100])
def test_a_sufficient_range_just_short_of_instability_is_found(tmp_path, highest):
    scenario = QUEUE + "run: {arrivals: 1e5}\n" + search(
        "classes.a.arrival_rate", [0.1, highest], 0.1, "idle_probability")
    assert study(tmp_path, scenario)["found"]["high"] == pytest.approx(0.9, abs=2e-6)


def test_a_loss_far_below_any_practical_one_is_sized_exactly(tmp_path):
    scenario = "classes: [{arrival_rate: 0.5, service: Exp(1), volume: 1}]\n"
    smallest = first(itertools.count(1), lambda k: mm1k_loss(0.5, k) <= 1e-60)
    result = study(tmp_path, scenario + search("volume_limit", [1, 1000], "1e-60"))
    assert answer(result) == [smallest] * 3


def test_a_search_for_a_volume_limit_says_if_nobody_has_a_volume(tmp_path):
    scenario = """classes: [{arrival_rate: 0.5, service: Exp(1)}]
study: {find: volume_limit, between: [1, 500], such_that: {metric: loss_probability, at_most: 0.01}}"""
    assert "no class has a volume" in study(tmp_path, scenario)["summary"]


def test_a_loss_that_underflows_does_not_point_to_an_answer(tmp_path):
    scenario = """classes: [{arrival_rate: 0.5, service: Exp(1)}]
study: {find: capacity, between: [1, 5000], such_that: {metric: loss_probability, at_most: 0}}"""
    assert study(tmp_path, scenario, status=3)["found"]["value"] is None


def erlang_b(load, servers):
    return load**servers / math.factorial(servers) / sum(load**n / math.factorial(n) for n in range(servers + 1))


LINES = "servers: 17\ncapacity: 17\nclasses: [{arrival_rate: 10, service: Exp(1)}]\n"


def test_paths_move_together(tmp_path):
    result = study(tmp_path, LINES + search("[servers, capacity]", [1, 60], 0.02, "blocking_probability"))
    assert result["found"]["sufficient"] == first(range(1, 60), lambda n: erlang_b(10, n) <= 0.02) == 17
    assert result["results"][0]["point"] == {"servers": 1, "capacity": 1}
    assert "stayed" not in result["summary"]


def test_a_search_for_servers_says_that_the_capacity_stayed(tmp_path):
    summary = study(tmp_path, LINES + search("servers", [1, 60], 0.02, "blocking_probability"))["summary"]
    assert "is 14 " in summary and "capacity stayed at 17" in summary


def test_the_largest_rate_and_an_answer_at_the_end_of_the_range(tmp_path):
    # The mean sojourn is 1 / (1 - rate).
    scenario = QUEUE + search("classes.a.arrival_rate", [0.1, 2], 5, "mean_sojourn", "class: a,")
    assert "is 0.1 (solved by transform). That is only the lower end" in study(tmp_path, scenario)["summary"]
    result = study(tmp_path, scenario, "--set", "study.goal=largest")
    assert result["found"]["sufficient"] == result["found"]["low"] == 0.8
    assert result["summary"].startswith("The largest") and "end of the range" not in result["summary"]
    capped = study(tmp_path, scenario, "--set", "study.goal=largest", "--set", "study.between=[0.1, 0.5]")
    assert "is 0.5 (solved by transform). That is only the upper end" in capped["summary"]


def test_the_largest_rate_by_simulation_is_on_the_safe_side(tmp_path):
    scenario = QUEUE + search("classes.a.arrival_rate", [0.1, 2], 2, "mean_sojourn", "class: a,")
    result = study(tmp_path, scenario, "--set", "study.goal=largest", "--always-simulate", "--arrivals", "2e5")
    found = result["found"]
    assert 0.45 < found["sufficient"] == found["low"] <= 0.5 <= found["high"] < 0.55


def test_the_headline_names_the_value_that_was_shown_to_suffice(tmp_path):
    # A capacity of 8 misses this bound by 0.1%, which so short a run cannot tell.
    scenario = QUEUE + search("capacity", [1, 100], 0.999 * mm1k_loss(0.7, 8))
    result = study(tmp_path, scenario, "--always-simulate", "--arrivals", "5e5")
    assert (result["found"]["low"], result["found"]["sufficient"]) == (8, 9)
    assert " is 9 (simulated" in result["summary"] and "as low as 8 could not be ruled out" in result["summary"]


def test_constant_service_needs_46_places_for_a_loss_of_1e_9(tmp_path):
    # With 45 places the loss is 1.013e-9, so the estimates may well point to 45.
    scenario = "classes: [{arrival_rate: 0.8, service: 1}]\nrun: {seed: 2, arrivals: 3e6}\n"
    assert answer(study(tmp_path, scenario + search("capacity", [1, 100], 1e-9))) == [46] * 3
    assert " is 46 (simulated" in study(tmp_path, scenario + search("capacity", [45, 46], 1e-9), "--always-simulate")["summary"]


@pytest.mark.parametrize("options", [[], ["--always-simulate", "--arrivals", "1e6"]])
@pytest.mark.parametrize("goal, capacity", [("smallest", 3), ("largest", 4)])
def test_several_conditions_must_all_hold(tmp_path, goal, capacity, options):
    # With 2 to 5 places the throughput is 0.543, 0.605, 0.639, 0.660, and the sojourn 1.41, 1.77, 2.07, 2.32.
    scenario = QUEUE + f"""study:
  find: capacity
  goal: {goal}
  between: [1, 12]
  such_that: [{{metric: throughput, class: a, at_least: 0.58}}, {{metric: mean_sojourn, class: a, at_most: 2.2}}]
"""
    result = study(tmp_path, scenario, *options)
    assert answer(result) == [capacity] * 3
    assert 'throughput of class "a" at or above 0.58 and mean_sojourn' in result["summary"]


def test_agents_for_a_service_level(tmp_path):
    def answered_in_time(agents, load=10):
        waits = erlang_b(load, agents) / (1 - load / agents * (1 - erlang_b(load, agents)))
        return 1 - waits * math.exp(-(agents - load) * 20 / 180)

    example = Path(__file__).parents[3] / "scenarios/examples/call-centre.yaml"
    result = study(tmp_path, example.read_text())
    assert answer(result) == [first(range(11, 99), lambda n: answered_in_time(n) >= 0.8)] * 3 == [14] * 3


def test_the_largest_threshold_that_protects_the_urgent_class(tmp_path):
    def urgent_loss(threshold):
        """With equal services and unit volumes, the total number is a birth-and-death process."""
        weights = list(itertools.accumulate(range(12), lambda w, n: w * (0.9 if n < threshold else 0.3), initial=1))
        return weights[-1] / sum(weights)

    scenario = """
classes:
  - {name: urgent, arrival_rate: 0.3, service: Exp(1), volume: 1}
  - {name: bulk, arrival_rate: 0.6, service: Exp(1), volume: 1}
volume_limit: 12
""" + search("classes.bulk.volume_threshold", [1, 12], 1e-4, "volume_loss_probability", "class: urgent,")
    result = study(tmp_path, scenario, "--set", "study.goal=largest")
    assert answer(result) == [first(range(12, 0, -1), lambda t: urgent_loss(t) <= 1e-4)] * 3
