"""Measures speed and memory through the real command, and prints the tables of docs/performance.md."""

import argparse
import json
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

BENCH = Path(__file__).resolve().parent
BUILD = BENCH.parents[1] / "build"
PROGRAMS = BUILD / "tools" / "bench"
WORKLOADS = ("W1", "W2", "W3")
ARRIVALS = 30_000_000
REPEATS = 3

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Timing:
    wall_seconds: float
    cpu_seconds: float
    output: str


def timed(command: Command) -> Timing:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    started = time.perf_counter()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    wall = time.perf_counter() - started
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return Timing(wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output)


def in_turn(commands: dict[str, Command], repeats: int = REPEATS) -> dict[str, Timing]:
    """Medians. The commands take turns, so that a change in the machine's load meets all alike."""
    rounds = [{name: timed(command) for name, command in commands.items()} for _ in range(repeats)]
    return {
        name: Timing(
            statistics.median(timings[name].wall_seconds for timings in rounds),
            statistics.median(timings[name].cpu_seconds for timings in rounds),
            rounds[0][name].output,
        )
        for name in commands
    }


def simulate(scenario: Path, threads: int = 1, arrivals: int = ARRIVALS) -> Command:
    options = f"--threads {threads} --arrivals {arrivals} --format json"
    return [BUILD / "switchq", "simulate", scenario, *options.split()]


def workload(name: str) -> Path:
    return BENCH / "scenarios" / f"{name.lower()}.yaml"


def arrivals_per_cpu_second(timing: Timing) -> float:
    return float(json.loads(timing.output)["run"]["arrivals"]) / timing.cpu_seconds


def print_table(*rows: Sequence[str]) -> None:
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def speed() -> None:
    lean = ("--metrics", "mean_number,loss_probability")
    # The instructions allowed, and the options.
    setups: dict[str, tuple[str, Sequence[str]]] = {
        "AVX-512, default metrics": ("avx512", ()),
        "AVX-512, mean numbers and losses": ("avx512", lean),
        "AVX2, default metrics": ("avx2", ()),
        "AVX2, mean numbers and losses": ("avx2", lean),
        "Scalar engine, default metrics": ("avx512", ("--engine", "scalar")),
    }
    commands: dict[str, Command] = {
        label + name: ["env", f"SWITCHQ_INSTRUCTIONS={instructions}", *simulate(workload(name)), *options]
        for label, (instructions, options) in setups.items()
        for name in WORKLOADS
    }
    timings = in_turn({**commands, "baseline": [PROGRAMS / "lindley", str(4 * ARRIVALS)]})
    baseline = 4 * ARRIVALS / timings["baseline"].cpu_seconds
    print(f"Baseline: {baseline / 1e6:.3g} million arrivals per CPU second\n")

    def cell(name: str) -> str:
        rate = arrivals_per_cpu_second(timings[name])
        return f"{rate / baseline:.2f} ({rate / 1e6:.3g})"

    print_table(
        ["÷ baseline (million arrivals per CPU second)", *WORKLOADS],
        *([label, *(cell(label + name) for name in WORKLOADS)] for label in setups),
    )


def peers() -> None:
    customers = 200_000
    rows = []
    for name in ("W1", "W2"):
        # A long run of ours tells how far a correct run of the peer's length may stray.
        command: Command = [BUILD / "switchq", "validate", workload(name), "--metrics=mean_sojourn", "--format=json"]
        ours = json.loads(timed(command).output)
        stretch = math.sqrt(ours["run"]["arrivals"] / customers)
        for peer in ("simpy", "ciw", "most-queue"):
            output = timed([sys.executable, BENCH / "peers.py", peer, name, str(customers)]).output
            seconds, *means = map(float, output.split())
            gap = max(
                abs(mean - row["exact"]) / (row["std_error"] * stretch)
                for mean, row in zip(means, ours["results"], strict=True)
            )
            verdict = f"{'agree' if gap < 4 else 'DISAGREE'}, {gap:.1f} standard errors"
            rows.append([f"{peer} {metadata.version(peer)}", name, f"{customers / seconds / 1e6:.2g}", verdict])
    print_table(["Peer", "Workload", "Million arrivals per CPU second", "Means against exact"], *sorted(rows))


def scaling() -> None:
    with tempfile.TemporaryDirectory() as folder:
        many = Path(folder) / "many.json"
        one_class = {"arrival_rate": 0.9 / 64, "service": "Er(3, 3)"}
        many.write_text(json.dumps({"classes": [one_class] * 64}))
        w2 = workload("W2")
        scalar = [*simulate(w2), "--engine", "scalar"]
        timings = in_turn({"one": simulate(w2), "two": simulate(w2, 2), "scalar": scalar, "many": simulate(many)})
    small = in_turn({"solve": [BUILD / "switchq", "solve", w2]}, repeats=21)["solve"]
    speed_up = timings["one"].wall_seconds / timings["two"].wall_seconds
    cost = {
        name: arrivals_per_cpu_second(timings[name]) / arrivals_per_cpu_second(timings["many"])
        for name in ("one", "scalar")
    }
    print_table(
        ["W2", "Measured", "Target"],
        ["Speed on two threads ÷ one", f"{speed_up:.2f}", "1.8 or more"],
        ["Cost per arrival, 64 classes ÷ 3 at the same load", f"{cost['one']:.2f}", "2 or less"],
        ["The same, both on the scalar engine", f"{cost['scalar']:.2f}", ""],
        ["Start-up and `solve`", f"{small.wall_seconds * 1e3:.1f} ms", "under 20 ms"],
    )


def memory() -> None:
    def peak(name: str, arrivals: int) -> str:
        # A child of this process would inherit the interpreter's peak, so GNU time stands between.
        command = ["/usr/bin/time", "-f", "%M", *simulate(workload(name), 2, arrivals)]
        kilobytes = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        return f"{int(kilobytes.split()[-1]) / 1024:.1f} MB"

    print_table(
        ["Peak memory, two threads", "1e7 arrivals", "1e9 arrivals"],
        *([name, peak(name, 10**7), peak(name, 10**9)] for name in ("W2", "W3")),
    )


def rare() -> None:
    scenarios = BENCH.parents[1] / "scenarios"
    alone = ("--threads", "1", "--format", "json")
    precise = ("--set", "run.relative_error=0.02", "--set", "run.target=[blocking_probability]")
    rows = []
    for name in ("rare-single", "rare-priority", "arrivals-rare"):
        command: Command = [BUILD / "switchq", "simulate", scenarios / "reference" / f"{name}.yaml", *precise, *alone]
        timing = in_turn({name: command})[name]
        widest = max(
            (row["ci_high"] - row["ci_low"]) / 2 / row["value"]
            for row in json.loads(timing.output)["results"]
            if row["metric"] == "blocking_probability"
        )
        rows.append([f"Blocking in {name}, to ±2%", f"±{widest:.1%}", f"{timing.cpu_seconds:.2f}"])
    command = [BUILD / "switchq", "study", scenarios / "examples" / "router-buffer.yaml", *alone]
    timing = in_turn({"search": command})["search"]
    found = json.loads(timing.output)["found"]
    rows.append(["The search of router-buffer", f"{found['low']:g} to {found['high']:g}", f"{timing.cpu_seconds:.2f}"])
    print_table(["Run", "Reached", "CPU seconds"], *rows)


def program(name: str) -> Callable[[], None]:
    def run() -> None:
        subprocess.run([PROGRAMS / name], check=True)
        print(flush=True)

    return run


PARTS = {
    "speed": speed,
    "peers": peers,
    "scaling": scaling,
    "memory": memory,
    "rare": rare,
    "analytic": program("analytic_bench"),
    "markov": program("markov_bench"),
    "matrix": program("matrix_bench"),
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; or all")
    parts = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown part {min(unknown)}; choose from {', '.join(PARTS)}")
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}\n", flush=True)
    for part in parts:
        PARTS[part]()


if __name__ == "__main__":
    main()
