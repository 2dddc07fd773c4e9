"""The worker processes that all backtests of this process share, whatever thread runs them."""

import atexit
import signal
import threading
from concurrent.futures import BrokenExecutor, Executor

_IDLE_SECONDS = 30
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)

# Not loky's reusable executor: it keeps a pool for each thread, so one for each visitor's job.
_pools: dict[int, Executor] = {}
_lock = threading.Lock()
# A pool that outlives the modules which it calls prints a traceback as it goes.
atexit.register(_pools.clear)


def shared_pool(size: int) -> Executor:
    """Give the pool of this size. Its workers leave when idle, and come back when needed."""
    # Unlike multiprocessing, loky does not run the caller's main script again in each worker.
    from loky import ProcessPoolExecutor

    with _lock:
        if size not in _pools or _is_broken(_pools[size]):
            _pools[size] = ProcessPoolExecutor(
                size, timeout=_IDLE_SECONDS, env=_ONE_THREAD, initializer=_ignore_interrupts
            )
        return _pools[size]


def _is_broken(pool: Executor) -> bool:
    """A pool that has lost a worker refuses every task, which is its only public sign of that."""
    try:
        pool.submit(int)
    except BrokenExecutor:
        return True
    return False


def _ignore_interrupts() -> None:
    """Leave Ctrl-C to the caller, which saves its checkpoint and ends the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
