"""Frozen scipy.stats distributions as switchq's families. SciPy itself is not imported."""

import math
import warnings
from collections.abc import Callable
from typing import Any

from ._core import InputError

Law = dict[str, Any]


def _normal(loc: float, scale: float) -> Law:
    below_zero = math.erfc(loc / scale / math.sqrt(2)) / 2 if scale > 0 else 0
    if below_zero > 1e-6:
        message = f"scipy.stats.norm({loc}, {scale}) is negative {below_zero:.2g} of the time"
        warnings.warn(f"{message}; switchq conditions it on being positive", stacklevel=2)
    return {"dist": "normal", "mu": loc, "sigma": scale}


def _truncated_normal(a: float, b: float, loc: float, scale: float) -> Law | None:
    is_cut_at_zero_only = b == math.inf and math.isclose(a * scale, -loc, rel_tol=1e-12)
    return {"dist": "normal", "mu": loc, "sigma": scale} if is_cut_at_zero_only else None


def _triangular(c: float, loc: float, scale: float) -> Law:
    return {"dist": "triangular", "min": loc, "mode": loc + c * scale, "max": loc + scale}


# These take SciPy's shape parameters, `loc` and `scale`.
_WITH_LOCATION: dict[str, Callable[..., Law | None]] = {
    "norm": _normal,
    "triang": _triangular,
    "truncnorm": _truncated_normal,
    "uniform": lambda loc, scale: {"dist": "uniform", "min": loc, "max": loc + scale},
}

# These take the shape parameters and `scale`. Shifted by `loc`, they would be other families.
_FROM_ZERO: dict[str, Callable[..., Law]] = {
    "chi2": lambda df, scale: {"dist": "gamma", "shape": df / 2, "scale": 2 * scale},
    "erlang": lambda a, scale: {"dist": "erlang", "k": a, "mean": a * scale},
    "expon": lambda scale: {"dist": "exponential", "mean": scale},
    "gamma": lambda a, scale: {"dist": "gamma", "shape": a, "scale": scale},
    "halfnorm": lambda scale: {"dist": "normal", "mu": 0, "sigma": scale},
    "lognorm": lambda s, scale: {"dist": "lognormal", "mu": math.log(scale) if scale > 0 else math.nan, "sigma": s},
    "pareto": lambda b, scale: {"dist": "pareto", "shape": b, "min": scale},
    "rayleigh": lambda scale: {"dist": "weibull", "shape": 2, "scale": scale * math.sqrt(2)},
    "weibull_min": lambda c, scale: {"dist": "weibull", "shape": c, "scale": scale},
}


def is_frozen(value: object) -> bool:
    return all(hasattr(value, name) for name in ("dist", "args", "kwds"))


def law_of(frozen: Any, place: str) -> Law:
    """The scenario's form of a frozen distribution. `place` is its path, for messages."""
    name = frozen.dist.name
    if name not in _WITH_LOCATION | _FROM_ZERO:
        known = ", ".join(sorted(_WITH_LOCATION | _FROM_ZERO))
        raise InputError(f"{place}: switchq has no family for scipy.stats.{name}; use a sample of it, or {known}")

    shapes = (frozen.dist.shapes or "").replace(",", " ").split()
    given = {"loc": 0, "scale": 1} | dict(zip([*shapes, "loc", "scale"], frozen.args, strict=False)) | frozen.kwds
    try:
        parameters = {key: float(value) for key, value in given.items()}
    except TypeError:
        raise InputError(f"{place}: each parameter of scipy.stats.{name} must be one number") from None

    law = None
    if name in _WITH_LOCATION:
        law = _WITH_LOCATION[name](**parameters)
    elif parameters.pop("loc") == 0:
        law = _FROM_ZERO[name](**parameters)
    if law is None:
        raise InputError(f"{place}: switchq has no family for scipy.stats.{name} with {given}; use a sample of it")
    return law
