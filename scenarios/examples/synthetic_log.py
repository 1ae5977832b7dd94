"""Prints a synthetic request log as CSV. No real system stands behind it.

Calm spells (0.3 requests a second, for 40 s on average) alternate with bursts (1.5 a second, for 10 s).
A request holds 1, 2 or 4 MB, and the larger ones take longer to serve.
"""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta

SPELLS = [(0.3, 40.0), (1.5, 10.0)]
START = datetime(2026, 1, 5)
SECONDS = 2 * 24 * 3600


def arrival_times(draws: random.Random) -> Iterator[float]:
    now = 0.0
    while now < SECONDS:
        for rate, mean_length in SPELLS:
            end = now + draws.expovariate(1 / mean_length)
            while (now := now + draws.expovariate(rate)) < end:
                yield now
            now = end


def main() -> None:
    draws = random.Random(1)
    print("received,seconds,megabytes")
    for time in arrival_times(draws):
        megabytes = draws.choice([1, 1, 2, 4])
        seconds = 0.1 * megabytes + draws.expovariate(2)
        print(f"{START + timedelta(seconds=time):%Y-%m-%dT%H:%M:%S.%fZ},{seconds:.3f},{megabytes}")


if __name__ == "__main__":
    main()
