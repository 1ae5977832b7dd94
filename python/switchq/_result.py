"""What a command found, as a table, as plain data and as a report."""

import csv
import html
import io
import json
import os
from collections.abc import Callable
from functools import cached_property
from typing import Any

import pandas as pd

from ._core import CommandResult, Format, write_file
from ._scenario import Arrays, with_arrays

_TEXT_COLUMNS = ("metric", "class", "method", "verdict", "note", "ending")
_REAL_COLUMNS = ("value", "std_error", "ci_low", "ci_high", "exact", "error_estimate", "discrepancy")


class ResultWarning(UserWarning):
    """Some rows are unreliable, or the run reached no conclusion."""


def _cell(column: str, text: str) -> object:
    """Python reads the numbers, as some versions of pandas round their last digit wrongly."""
    if text == "":
        return None
    if column in _TEXT_COLUMNS:
        return text
    try:
        value = json.loads(text)
    except ValueError:
        return text
    if isinstance(value, list):
        return tuple(value)
    return value if isinstance(value, int | float) else text


class Result:
    """The outcome of a command. It prints as the command's text, and shows in a notebook as the report."""

    def __init__(self, found: CommandResult, arrays: Arrays, report: Callable[[], str]) -> None:
        self._found = found
        self._arrays = arrays
        self._report = report

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The columns and numbers of the command's CSV output. A list in `at` is a tuple."""
        header, *lines = csv.reader(io.StringIO(self._found.render(Format.csv)))
        rows = pd.DataFrame([list(map(_cell, header, line)) for line in lines], columns=header)
        return rows.astype({column: float for column in header if column in _REAL_COLUMNS})

    @cached_property
    def data(self) -> dict[str, Any]:
        """The command's JSON output, with the resolved scenario and the facts of the run."""
        data: dict[str, Any] = json.loads(self._found.render(Format.json))
        return data

    @property
    def scenario(self) -> dict[str, Any]:
        """The scenario with its defaults filled in. After `fit`, the fitted one."""
        scenario: dict[str, Any] = with_arrays(self.data["scenario"], self._arrays)
        return scenario

    @property
    def verdict(self) -> str | None:
        """After `validate`: "agree", "disagree", "inconclusive" or "no_reference"."""
        return self.data.get("verdict")

    @property
    def notes(self) -> list[str]:
        """What the rows alone do not say, such as the answer of a search."""
        return self._found.remarks

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Writes the report: one HTML file with plots, which needs no network."""
        write_file(os.fsencode(path), self._page)

    @cached_property
    def _page(self) -> str:
        return self._report()

    def __repr__(self) -> str:
        return self._found.render(Format.text)

    def _repr_html_(self) -> str:
        # In a frame, the report's styles and the notebook's cannot reach each other.
        style = "width: 100%; height: 42em; border: 0; resize: vertical; background: white"
        return f'<iframe title="switchq report" style="{style}" srcdoc="{html.escape(self._page)}"></iframe>'
