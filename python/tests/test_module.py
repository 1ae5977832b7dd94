"""The module against closed forms, SciPy's own moments and the command that comes with it."""

import csv
import io
import json
import math
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import switchq

COMMAND = [sys.executable, "-m", "switchq"]
MM1 = {"classes": [{"name": "jobs", "arrival_rate": 0.5, "service": "Exp(1)"}]}

pytestmark = pytest.mark.filterwarnings("error")


def with_service(service, **more):
    return {"classes": [{"arrival_rate": 0.01, "service": service, **more}]}


def value(result, metric):
    return result.rows.query("metric == @metric")["value"].iloc[0]


def command(*arguments):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True)


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "two.yaml"
    path.write_text("classes: [{name: NA, arrival_rate: 0.2, service: Exp(1)}, {arrival_rate: 0.3, service: 1}]")
    return path


def test_validate_agrees_with_the_closed_form():
    result = switchq.validate(MM1, arrivals=2e6)
    assert result.verdict == "agree"
    row = result.rows.set_index("metric").loc["mean_sojourn"]
    assert row["exact"] == pytest.approx(2, rel=1e-12)
    assert abs(row["value"] - 2) < 4 * row["std_error"] < 0.05


@pytest.mark.parametrize("name", ["validate", "simulate"])
def test_rows_have_the_columns_and_numbers_of_the_command(name, file):
    rows = getattr(switchq, name)(file, seed=3, arrivals=3e6, set={"capacity": 4}, threads=1).rows
    printed = command(name, file, "--seed=3", "--arrivals=3e6", "--set=capacity=4", "--format=csv").stdout
    expected = list(csv.DictReader(io.StringIO(printed)))
    assert list(rows.columns) == list(expected[0])
    assert rows["value"].tolist() == [float(row["value"]) for row in expected]
    assert set(rows["class"].dropna()) == {"NA", "2"}
    assert (0, 1) in rows["at"].tolist()


def test_a_sweep_takes_an_array_as_its_values(tmp_path):
    sweep = {"vary": {"classes.jobs.arrival_rate": np.array([0.2, 0.5])}, "metrics": ["mean_sojourn"]}
    rows = switchq.study({**MM1, "study": sweep}, arrivals=1e6, out=tmp_path / "points").rows
    assert rows["exact"].tolist() == pytest.approx([1 / 0.8, 1 / 0.5])
    assert len(list((tmp_path / "points").glob("point-*"))) == 2


def test_check_gives_the_resolved_scenario_which_runs_again():
    checked = switchq.check({**MM1, "volume_limit": math.inf, "name": "größe 😀"})
    assert checked.scenario["classes"][0]["service"] == {"dist": "exponential", "rate": 1}
    assert value(switchq.solve(checked.scenario), "idle_probability") == pytest.approx(0.5)
    assert "größe 😀" in repr(checked)


def pollaczek_khinchine_wait(mean, variance, rate=0.01):
    return rate * (variance + mean**2) / 2 / (1 - rate * mean)


@pytest.mark.parametrize(
    "law",
    [
        stats.chi2(3, scale=0.5),
        stats.erlang(3, 0, 2),
        stats.expon(scale=4),
        stats.gamma(a=2.5, scale=3),
        stats.halfnorm(scale=2),
        stats.lognorm(0.7, scale=3),
        stats.norm(10, 1),
        stats.pareto(4.5, scale=2),
        stats.rayleigh(scale=2),
        stats.triang(0.25, loc=1, scale=4),
        stats.truncnorm(-0.5, np.inf, loc=1, scale=2),
        stats.uniform(2, 3),
        stats.weibull_min(1.7, scale=3),
    ],
    ids=lambda law: law.dist.name,
)
def test_a_scipy_distribution_keeps_its_first_two_moments(law):
    result = switchq.solve(with_service(law), metrics=["mean_wait", "traffic"])
    assert value(result, "traffic") == pytest.approx(0.01 * law.mean(), rel=1e-9)
    assert value(result, "mean_wait") == pytest.approx(pollaczek_khinchine_wait(law.mean(), law.var()), rel=1e-8)


@pytest.mark.parametrize("law", [stats.beta(2, 3), stats.expon(1, 2), stats.truncnorm(0, 2), stats.expon(0, [1, 2])])
def test_any_other_scipy_distribution_is_refused_by_name(law):
    with pytest.raises(switchq.InputError, match=rf"classes\.1\.service: .*scipy\.stats\.{law.dist.name}\b"):
        switchq.solve(with_service(law))


def test_a_normal_law_that_is_often_negative_draws_a_warning():
    with pytest.warns(UserWarning, match="negative 0.16 of the time"):
        switchq.check(with_service(stats.norm(1, 1)))


@pytest.mark.parametrize("form", [lambda sample: sample, pd.Series, lambda it: {"dist": "empirical", "values": it}])
def test_an_array_is_measured_data(form):
    sample = np.random.default_rng(1).gamma(2, size=300_000)
    result = switchq.solve(with_service(form(sample)), metrics="mean_wait")
    assert value(result, "mean_wait") == pytest.approx(pollaczek_khinchine_wait(sample.mean(), sample.var()))
    assert switchq.solve(result.scenario, metrics="mean_wait").rows.equals(result.rows)


def test_arrays_are_pairs():
    pairs = {"service": np.array([1, 3]), "volume": np.array([10, 1])}
    scenario = {"classes": [{"arrival_rate": 1, "pairs": pairs}], "servers": "unlimited"}
    assert value(switchq.solve(scenario), "mean_volume") == pytest.approx((1 * 10 + 3 * 1) / 2)


@pytest.mark.parametrize(
    "times",
    [
        np.array([0, 1, 10.5]),
        pd.Series(pd.to_datetime(["2026-03-01 10:00:00.0", "2026-03-01 10:00:01.0", "2026-03-01 10:00:10.5"])),
        pd.to_datetime([0, 1000, 10500], unit="ms", utc=True).tz_convert("Etc/GMT-2"),
    ],
)
def test_arrays_are_a_log(times):
    log = {"process": "trace", "time": times, "service": np.array([3, 1, 2])}
    # The second customer waits 2 for the first, so the sojourns are 3, 3 and 2.
    assert value(switchq.simulate({"classes": [{"arrivals": log}]}), "mean_sojourn") == pytest.approx(8 / 3)


def test_bad_input_raises_the_message_of_the_command(file):
    for keywords, option in [({"set": {"capacty": 3}}, "--set=capacty=3"), ({"method": "markow"}, "--method=markow")]:
        with pytest.raises(ValueError) as raised:
            switchq.solve(file, **keywords)
        assert isinstance(raised.value, switchq.InputError)
        assert str(raised.value) == command("solve", file, option).stderr.strip()


@pytest.mark.parametrize("service", [np.array([1, -1]), np.array([1, np.nan]), np.ones((2, 2)), np.array(["a"]), len])
def test_bad_data_is_refused_with_its_place(service):
    with pytest.raises(switchq.InputError, match="service"):
        switchq.check(with_service(service))


def test_a_short_run_warns_at_the_line_that_made_it():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = switchq.validate(MM1, arrivals=300)
    assert result.verdict == "inconclusive"
    assert {(warning.category, warning.filename) for warning in caught} == {(switchq.ResultWarning, __file__)}


def test_the_report_is_saved_whole_and_shown_in_a_frame(tmp_path):
    result = switchq.solve(MM1)
    result.save_report(tmp_path / "report.html")
    assert "<svg" in (tmp_path / "report.html").read_text()
    assert result._repr_html_().startswith("<iframe") and "<style" not in result._repr_html_()
    with pytest.raises(OSError, match="missing"):
        result.save_report(tmp_path / "missing" / "report.html")


def test_long_work_shows_progress_and_stops_on_ctrl_c():
    script = f"import switchq; switchq.simulate({json.dumps(MM1)}, arrivals=1e13, threads=1, progress=True)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as process:
        # Python draws the bar, so the library has released the GIL.
        while (byte := process.stderr.read(1)) != b"%":
            assert byte
        process.send_signal(signal.SIGINT)
        try:
            assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()


def test_the_command_is_installed_beside_the_interpreter():
    printed = subprocess.check_output([Path(sys.executable).with_name("switchq"), "--version"], text=True)
    assert printed == f"switchq {switchq.__version__}\n"
