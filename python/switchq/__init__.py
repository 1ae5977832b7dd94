"""Simulates and solves priority queues with switchover times and a finite buffer.

    >>> import switchq
    >>> result = switchq.validate({"classes": [{"arrival_rate": 0.5, "service": "Exp(1)"}]})
    >>> result.verdict
    'agree'

Each function is the command of the same name. It takes a scenario, as the path of a YAML file or as a dict with
the same keys, and the command's options as keywords:

``set``
    Values to replace, by path: ``{"classes.bulk.arrival_rate": 0.4}``.
``seed``, ``arrivals``
    Replace ``run.seed`` and ``run.arrivals``.
``threads``
    All cores by default. The results do not depend on it.
``metrics``
    Give only these.
``method``, ``engine``
    The solver, such as ``"markov"``, and ``"scalar"`` to keep the vector engine from being chosen.
``progress``
    Whether long work shows a bar. By default it does in a terminal or a notebook.
"""

from ._commands import check, fit, simulate, solve, study, validate
from ._core import InputError, OutputError
from ._core import version as _version
from ._result import Result, ResultWarning

__all__ = [
    "InputError",
    "OutputError",
    "Result",
    "ResultWarning",
    "check",
    "fit",
    "simulate",
    "solve",
    "study",
    "validate",
]
__version__ = _version()
