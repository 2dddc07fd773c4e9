"""The study that every visitor begins with."""

import threading
from functools import cache

from vine.data.examples import load_example
from vine.study.study import Study

_given: list[Study] = []
_fitting = threading.Lock()


def begin_with(study: Study) -> None:
    """Let visitors begin with this study, and not with the example."""
    _given[:] = [study]


def first_study() -> Study:
    """Give the study that the app was started with, or else the example."""
    if _given:
        return _given[0]
    # The first page need not wait for the example's margins: a page that needs them fits them.
    is_warming_up = _fitting.locked() and not _example_study.cache_info().currsize
    return Study.of(load_example()) if is_warming_up else example_study()


def example_study() -> Study:
    """Give the example with its margins fitted. It is immutable, so all visitors share it."""
    with _fitting:
        return _example_study()


@cache
def _example_study() -> Study:
    return Study.of(load_example()).with_fitted_margins()
