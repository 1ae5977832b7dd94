"""Runs studies through the command."""

import json
import os
import subprocess

SWITCHQ = os.environ["SWITCHQ"]


def command(folder, scenario, *options, verb="study"):
    file = folder / "scenario.yaml"
    file.write_text(scenario)
    return [SWITCHQ, verb, str(file), "--threads", "1", *map(str, options)]


def run(arguments, status=0, **settings):
    done = subprocess.run(arguments, capture_output=True, text=True, timeout=300, **settings)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def study(folder, scenario, *options, status=0):
    return json.loads(run(command(folder, scenario, "--format", "json", *options), status).stdout)


def refusal(folder, scenario, *options):
    done = run(command(folder, scenario, *options), status=2)
    assert done.stdout == ""
    return done.stderr


def mm1k_loss(load, places):
    return load**places / sum(load**n for n in range(places + 1))
