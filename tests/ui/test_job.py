import threading

import pytest

from vine.errors import InputError
from vine.progress import Progress
from vine.ui.job import Job


class Counting:
    """Three steps, each of which waits for its turn."""

    def __init__(self, error=None):
        self.turns, self.begun = threading.Semaphore(0), threading.Semaphore(0)
        self.endings, self.closed, self.error = [], False, error
        self.job = Job("Count", self.steps(), *[self.endings.append] * 3)
        self.job.start()
        assert self.begun.acquire(timeout=60)

    def steps(self):
        try:
            for step in (1, 2, 3):
                self.begun.release()
                assert self.turns.acquire(timeout=60)
                if self.error:
                    raise self.error
                yield Progress(step, 3, "Counting", partial=step)
        finally:
            self.closed = True
        return "all"


def test_a_paused_job_takes_no_step_until_it_is_resumed():
    counting = Counting()
    counting.job.pause()
    counting.turns.release(3)
    assert not counting.begun.acquire(timeout=0.2)
    assert counting.job.paused
    counting.job.resume()
    assert counting.job.wait(60)
    assert (counting.job.outcome, counting.endings) == ("done", ["all"])


@pytest.mark.parametrize("paused", [False, True])
def test_a_cancelled_job_cleans_up_and_hands_in_what_it_has(paused):
    counting = Counting()
    if paused:
        counting.job.pause()
    counting.job.cancel()
    counting.turns.release()
    assert counting.job.wait(60)
    assert (counting.job.outcome, counting.endings, counting.closed) == ("cancelled", [1], True)


def test_a_failed_job_hands_in_its_error():
    counting = Counting(InputError("No."))
    counting.turns.release()
    assert counting.job.wait(60)
    assert (counting.job.outcome, counting.endings) == ("failed", [counting.error])
