"""Hands a path or a dict to the library's reader, which makes every check."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _scipy
from ._core import InputError, ScenarioFile

Source = str | os.PathLike[str] | Mapping[str, Any]
Arrays = dict[str, npt.NDArray[np.float64]]

_DISTRIBUTION_KEYS = {"batch", "gap", "patience", "service", "switchover", "volume"}


def _is_array(value: object) -> bool:
    return hasattr(value, "__array__") and np.ndim(np.asarray(value)) > 0


def _seconds_or_numbers(value: object, place: str) -> npt.NDArray[np.float64]:
    """Dates count from the year 2000, which keeps their microseconds until 2100."""
    array = np.asarray(value)
    if array.ndim != 1:
        raise InputError(f"{place}: measured data must have one dimension, not {array.ndim}")
    if array.dtype == object and hasattr(getattr(value, "dtype", None), "tz"):
        array = np.asarray(value, dtype="datetime64[ns]")
    if array.dtype.kind == "M":
        array = array - np.datetime64("2000-01-01")
    if array.dtype.kind == "m":
        array = array / np.timedelta64(1, "s")
    if array.dtype.kind not in "fiu":
        raise InputError(f"{place}: measured data must be numbers, dates or durations, not {array.dtype}")
    return array.astype(np.float64)


class _Writer:
    """Writes Python values as JSON, which the reader takes as YAML. Measured data stays in `arrays`."""

    def __init__(self, keeps_arrays: bool) -> None:
        self.arrays: Arrays = {}
        self._keeps_arrays = keeps_arrays

    def text(self, value: object, place: str = "") -> str:
        return json.dumps(self._plain(value, place), ensure_ascii=False, indent=1)

    def _data(self, value: object, place: str) -> object:
        numbers = _seconds_or_numbers(value, place)
        if not self._keeps_arrays:
            return numbers.tolist()
        self.arrays[f"<{place}>"] = numbers
        return f"<{place}>"

    def _member(self, parent: Mapping[Any, Any], key: str, value: object, place: str) -> object:
        if not _is_array(value):
            return self._plain(value, place)
        is_column = parent.get("process") == "trace" or place.endswith(f"pairs.{key}")
        if is_column or parent.get("dist") == "empirical":
            return self._data(value, place)
        return self._plain(value, place)

    def _plain(self, value: Any, place: str) -> object:
        if _scipy.is_frozen(value):
            return self._plain(_scipy.law_of(value, place), place)
        if isinstance(value, Mapping):
            prefix = f"{place}." if place else ""
            return {str(key): self._member(value, key, each, f"{prefix}{key}") for key, each in value.items()}
        if _is_array(value) and _holds_distribution(place):
            return {"dist": "empirical", "values": self._data(value, place)}
        if hasattr(value, "__array__"):
            return self._plain(np.asarray(value).tolist(), place)
        if isinstance(value, list | tuple | range):
            return [self._plain(each, f"{place}.{number}") for number, each in enumerate(value, 1)]
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if value is None or isinstance(value, str | int | float):
            return value
        raise InputError(f"{place}: a scenario cannot hold a {type(value).__name__}")


def _holds_distribution(place: str) -> bool:
    """Whether an array there is a sample. In a sweep it lists the values to try."""
    *parents, key = place.split(".")
    return parents[:1] != ["study"] and (key in _DISTRIBUTION_KEYS or parents[-1:] in (["switchover_from"], ["of"]))


@dataclass(frozen=True)
class Opened:
    file: ScenarioFile
    #: The measured data, by the names that stand for it in the file.
    arrays: Arrays


def with_arrays(value: Any, arrays: Arrays) -> Any:
    """Puts back the arrays that the library wrote by name, as it does with large ones."""
    if isinstance(value, dict):
        return {key: with_arrays(each, arrays) for key, each in value.items()}
    if isinstance(value, list):
        return [with_arrays(each, arrays) for each in value]
    return arrays.get(value, value)


def open_scenario(source: Source, settings: Mapping[str, Any]) -> Opened:
    """The scenario, with the values at the paths in `settings` replaced."""
    writer = _Writer(keeps_arrays=True)
    if isinstance(source, Mapping):
        file = ScenarioFile.parse(writer.text(source), writer.arrays)
    else:
        file = ScenarioFile.open(os.fsencode(source))
    inline = _Writer(keeps_arrays=False)
    # A string is YAML text, as it is after --set.
    texts = [(path, value if isinstance(value, str) else inline.text(value, path)) for path, value in settings.items()]
    return Opened(file.with_settings(texts), writer.arrays)
