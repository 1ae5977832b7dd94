"""W1 and W2 in other simulators. Prints the CPU seconds of the run alone, then each class's mean sojourn.

Usage: peers.py simpy|ciw|most-queue W1|W2 CUSTOMERS
"""

import contextlib
import io
import random
import statistics
import sys
import time
from collections.abc import Generator
from typing import Any

import ciw
import numpy as np
import simpy
from most_queue.random.utils.params import ErlangParams
from most_queue.sim.base import QsSim
from most_queue.sim.priority import PriorityQueueSimulator

Process = Generator[Any, Any, None]
LOAD = 0.9


def with_simpy(classes: int, phases: int, customers: int) -> list[float]:
    generator = random.Random(1)
    clock = simpy.Environment()
    server = simpy.Resource(clock) if classes == 1 else simpy.PreemptiveResource(clock)
    totals, counts = [0.0] * classes, [0] * classes

    def customer(k: int) -> Process:
        arrived = clock.now
        left = sum(generator.expovariate(phases) for _ in range(phases))
        while left > 0:
            # The time of arrival keeps an interrupted customer first in its class.
            turn = server.request() if classes == 1 else server.request(priority=(k, arrived))
            with turn:
                started = None
                try:
                    yield turn
                    started = clock.now
                    yield clock.timeout(left)
                    left = 0
                except simpy.Interrupt:
                    left -= 0 if started is None else clock.now - started
        totals[k] += clock.now - arrived
        counts[k] += 1

    def arrivals() -> Process:
        for _ in range(customers):
            yield clock.timeout(generator.expovariate(LOAD))
            clock.process(customer(generator.randrange(classes)))

    clock.process(arrivals())
    clock.run()
    return [total / count for total, count in zip(totals, counts, strict=True)]


def with_ciw(classes: int, phases: int, customers: int) -> list[float]:
    names = [str(k) for k in range(classes)]
    ciw.seed(1)
    network = ciw.create_network(
        arrival_distributions={name: [ciw.dists.Exponential(LOAD / classes)] for name in names},
        service_distributions={name: [ciw.dists.Gamma(phases, 1 / phases)] for name in names},
        priority_classes=({name: k for k, name in enumerate(names)}, ["resume"]),
        number_of_servers=[1],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(customers)
    served = simulation.get_all_records(only=["service"])
    return [statistics.fmean(r.exit_date - r.arrival_date for r in served if r.customer_class == k) for k in names]


def with_most_queue(classes: int, phases: int, customers: int) -> list[float]:
    if classes == 1:
        queue = QsSim(1)
        queue.generator = np.random.default_rng(1)
        queue.set_sources(LOAD, "M")
        queue.set_servers(1.0, "M")
        return [queue.run(customers).v[0]]
    queue = PriorityQueueSimulator(1, classes, "PR")
    queue.generator = np.random.default_rng(1)
    queue.set_sources([{"type": "M", "params": LOAD / classes}] * classes)
    queue.set_servers([{"type": "E", "params": ErlangParams(r=phases, mu=phases)}] * classes)
    return [moments[0] for moments in queue.run(customers).v]


def main() -> None:
    peer = {"simpy": with_simpy, "ciw": with_ciw, "most-queue": with_most_queue}[sys.argv[1]]
    classes, phases = {"W1": (1, 1), "W2": (3, 3)}[sys.argv[2]]
    started = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        means = peer(classes, phases, int(sys.argv[3]))
    print(time.process_time() - started, *means)


if __name__ == "__main__":
    main()
