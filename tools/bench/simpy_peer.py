"""W1 and W2 in SimPy, with mean sojourns only. Usage: simpy_peer.py W1|W2 CUSTOMERS"""

import random
import sys
from collections.abc import Generator
from typing import Any

import simpy

Process = Generator[Any, Any, None]


def mean_sojourns(work: str, customers: int) -> list[float]:
    classes, phases = (1, 1) if work == "W1" else (3, 3)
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
            yield clock.timeout(generator.expovariate(0.9))
            clock.process(customer(generator.randrange(classes)))

    clock.process(arrivals())
    clock.run()
    return [total / count for total, count in zip(totals, counts)]


if __name__ == "__main__":
    print(*mean_sojourns(sys.argv[1], int(sys.argv[2])))
