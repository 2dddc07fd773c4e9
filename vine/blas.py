"""Holding the linear algebra libraries to one thread, where their rounding would show.

BLAS sums in another order on more threads. An optimiser on a flat likelihood turns that last digit
into a different estimate, so a result would depend on the machine's cores.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from importlib import import_module
from typing import Any

_lock = threading.Lock()
_limit = ExitStack()
_holders = 0


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit BLAS for the block. The limit is the process's, so the last one out lifts it."""
    global _holders
    with _lock:
        if not _holders:
            _limit.enter_context(_libraries().limit(limits=1, user_api="blas"))
        _holders += 1
    try:
        yield
    finally:
        with _lock:
            _holders -= 1
            if not _holders:
                _limit.close()


@cache
def _libraries() -> Any:
    from threadpoolctl import ThreadpoolController

    # SciPy has a BLAS of its own, and only those that are loaded are found.
    import_module("scipy.linalg")
    return ThreadpoolController()
