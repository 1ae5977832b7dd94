import itertools
import math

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
