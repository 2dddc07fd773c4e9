"""The memory of a process together with its workers."""

import threading
from contextlib import contextmanager, suppress

import psutil


def resident(processes):
    """Give the resident bytes of these processes. What they share counts once for each."""
    total = 0
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total


@contextmanager
def sampled(*, with_self):
    """Give a list that gains the bytes of this process's descendants, five times a second."""
    me, samples, ended = psutil.Process(), [0], threading.Event()

    def watch():
        while not ended.wait(0.2):
            samples.append(resident([me] * with_self + me.children(recursive=True)))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield samples
    finally:
        ended.set()
