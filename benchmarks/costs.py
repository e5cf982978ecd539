"""What one call costs: processor time, and peak memory."""

import multiprocessing
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from typing import Any, TypeVar

import psutil

Value = TypeVar("Value")


def timed(call: Callable[[], Value]) -> tuple[Value, float]:
    """The call's value, and its processor time in seconds, on all threads."""
    started = time.process_time()
    value = call()
    return value, time.process_time() - started


def traced_peak(call: Callable[[], object]) -> int:
    """The most bytes that Python, NumPy and Numba hold at once. It cannot see inside HiGHS."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def resident_peak(call: Callable[[], Value]) -> tuple[Value, int, int]:
    """The call's value, the process's resident bytes before it, and the most seen during it."""
    process = psutil.Process()
    before = peak = process.memory_info().rss
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(call)
        while not wait([running], 0.005).done:
            peak = max(peak, process.memory_info().rss)
    return running.result(), before, max(peak, process.memory_info().rss)


def in_new_process(function: Callable[..., Value], *arguments: Any) -> Value:
    """Call where no earlier work has left memory behind for the allocator to use again."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
