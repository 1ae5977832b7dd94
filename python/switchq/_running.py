"""Runs the library on a thread of its own, so that Python can show progress and hear Ctrl-C."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from tqdm import tqdm

from ._core import Job

T = TypeVar("T")


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def run(job: Job, work: Callable[[], T], label: str, progress: bool | None) -> T:
    """Returns what `work` does. Ctrl-C stops the job, and is raised once it has stopped."""
    shown = _is_watched() if progress is None else progress
    with (
        ThreadPoolExecutor(1) as pool,
        tqdm(total=1, delay=1, leave=False, miniters=0, disable=not shown) as bar,
    ):
        try:
            future = pool.submit(work)
            while not wait([future], timeout=0.1).done:
                activity, share = job.progress()
                bar.bar_format = "{desc} {elapsed}" if share is None else "{desc} {percentage:.0f}%|{bar}| {remaining}"
                bar.set_description_str(activity or label, refresh=False)
                bar.update((share or 0) - bar.n)
        except BaseException:
            job.interrupt()
            raise
    return future.result()
