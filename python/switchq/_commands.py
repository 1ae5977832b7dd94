"""The commands. The package's docstring describes the options that they share."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from . import _core
from ._core import CommandResult, Job, ScenarioFile
from ._result import Result, ResultWarning
from ._running import run
from ._scenario import Opened, Source, open_scenario

Settings = Mapping[str, Any] | None
Metrics = str | Sequence[str] | None


def _open(scenario: Source, settings: Settings, seed: int | None = None, arrivals: float | None = None) -> Opened:
    budget = {path: value for path, value in (("run.seed", seed), ("run.arrivals", arrivals)) if value is not None}
    return open_scenario(scenario, {**(settings or {}), **budget})


def _carry_out(
    name: str,
    command: Callable[[Job, ScenarioFile], CommandResult],
    opened: Opened,
    progress: bool | None,
    always_simulate: bool = False,
    metrics: Metrics = None,
    **options: object,
) -> Result:
    options["metrics"] = metrics if metrics is None or isinstance(metrics, str) else ",".join(metrics)
    given = [(option, str(value)) for option, value in options.items() if value is not None]
    job = Job(given, always_simulate)
    found = run(job, lambda: command(job, opened.file), name, progress)
    for warning in found.warnings:
        warnings.warn(warning, ResultWarning, stacklevel=3)

    def report() -> str:
        reporter = Job(given, always_simulate)
        return run(reporter, lambda: reporter.report(found), "report", progress=False)

    return Result(found, opened.arrays, report)


def validate(
    scenario: Source,
    *,
    set: Settings = None,
    seed: int | None = None,
    arrivals: float | None = None,
    metrics: Metrics = None,
    method: str | None = None,
    reference: Source | None = None,
    engine: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Simulates, solves, and compares the two. With `reference`, that other scenario is the one solved."""
    opened = _open(scenario, set, seed, arrivals)
    other = None if reference is None else _open(reference, None).file
    options: dict[str, Any] = {"metrics": metrics, "method": method, "engine": engine, "threads": threads}
    return _carry_out("validate", lambda job, file: job.validate(file, other), opened, progress, **options)


def simulate(
    scenario: Source,
    *,
    set: Settings = None,
    seed: int | None = None,
    arrivals: float | None = None,
    metrics: Metrics = None,
    engine: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Gives estimates with confidence intervals."""
    opened = _open(scenario, set, seed, arrivals)
    return _carry_out(
        "simulate", Job.simulate, opened, progress, metrics=metrics, engine=engine, threads=threads
    )


def solve(
    scenario: Source,
    *,
    set: Settings = None,
    metrics: Metrics = None,
    method: str | None = None,
    progress: bool | None = None,
) -> Result:
    """Gives analytic values with error estimates."""
    opened = _open(scenario, set)
    return _carry_out("solve", Job.solve, opened, progress, metrics=metrics, method=method)


def study(
    scenario: Source,
    *,
    set: Settings = None,
    seed: int | None = None,
    arrivals: float | None = None,
    out: str | os.PathLike[str] | None = None,
    always_simulate: bool = False,
    engine: str | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Runs the scenario's sweep or search.

    Finished points are kept in the folder `out`, and a second call resumes from them. With `always_simulate`, a
    search simulates even where an exact method applies.
    """
    opened = _open(scenario, set, seed, arrivals)
    return _carry_out(
        "study", Job.study, opened, progress, always_simulate, out=out, engine=engine, threads=threads
    )


def fit(
    scenario: Source,
    *,
    set: Settings = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Result:
    """Fits an arrival process to each log. The result's `scenario` has them in place of the logs."""
    opened = _open(scenario, set, seed)
    return _carry_out("fit", Job.fit, opened, progress, threads=threads)


def check(scenario: Source, *, set: Settings = None) -> Result:
    """Shows the scenario as understood: loads, stability, and why each method does or does not apply."""
    return _carry_out("check", lambda _, file: _core.check(file), _open(scenario, set), progress=False)
