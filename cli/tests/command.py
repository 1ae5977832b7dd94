"""Runs the program under test, which ctest names in SWITCHQ."""

import csv
import io
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SWITCHQ = os.environ.get("SWITCHQ", str(ROOT / "build/switchq"))
QUICK = ("--arrivals", "2e4")

# Arrivals at rate 1/2 and service at rate 1: the mean number is 1 and the mean sojourn 2.
SINGLE = {"classes": [{"arrival_rate": 0.5, "service": "Exp(1)"}]}

PRIORITY = {
    "name": "router",
    "classes": [
        {"name": "control", "arrival_rate": 0.2, "service": "Er(2, 2)", "switchover": "Exp(10)"},
        {"name": "bulk", "arrival_rate": 0.3, "service": "Er(3, 4)", "switchover": "Exp(10)"},
    ],
}

# Continuous volumes under priorities with switchovers: no method is exact for it.
UNSOLVABLE = {
    "classes": [{**each, "volume": "U[0, 2]"} for each in PRIORITY["classes"]],
    "volume_limit": 5,
}


def write(folder, scenario, name="scenario.yaml"):
    path = folder / name
    path.write_text(json.dumps(scenario, ensure_ascii=False), encoding="utf-8")
    return path


def run(*arguments, status=0, **options):
    """`status` is the exit status that the run must have, or a tuple of them."""
    options.setdefault("stdout", subprocess.PIPE)
    result = subprocess.run([SWITCHQ, *map(str, arguments)], stderr=subprocess.PIPE,
                            encoding="utf-8", timeout=600, check=False, **options)
    allowed = status if isinstance(status, tuple) else (status,)
    assert result.returncode in allowed, f"{result.stdout}\n{result.stderr}"[:4000]
    return result


def run_json(*arguments, **options):
    return json.loads(run(*arguments, "--format", "json", **options).stdout)


def parse_csv(text):
    return list(csv.DictReader(io.StringIO(text)))


def row(document, metric, name=None, at=None):
    (found,) = [each for each in document["results"]
                if (each["metric"], each["class"], each["at"]) == (metric, name, at)]
    return found
