"""Results that take long, and are kept for the visitor without entering the study."""

from collections.abc import Callable, Hashable, Mapping

import streamlit as st

from vine.models.model import Model
from vine.progress import Progress, Result, Steps
from vine.selection.recipe import Fit
from vine.study.study import Study
from vine.ui import jobs, state

_MOST_KEPT = 30


def for_each_model(
    doing: str, fits: Mapping[str, Fit], compute: Callable[[Model], Result]
) -> dict[str, Result]:
    """Compute something of each fit once, under a progress bar. `doing` also names the results."""
    earlier: list[tuple[Fit, Result]] = state.scratch().get(doing, [])
    kept = state.scratch()[doing] = [
        each for each in earlier if any(each[0] is fit for fit in fits.values())
    ]

    missing = {name: fit for name, fit in fits.items() if all(fit is not old for old, _ in kept)}

    def steps() -> Steps[None]:
        for done, (name, fit) in enumerate(missing.items()):
            yield Progress(done, len(missing), f"{doing} {name}")
            kept.append((fit, compute(fit.model)))

    if missing:
        jobs.with_progress(steps())
    results = {id(fit): result for fit, result in kept}
    return {name: results[id(fit)] for name, fit in fits.items()}


def in_background(
    job: str, title: str, key: Hashable, steps: Steps[Result], *, unasked: bool
) -> Result | None:
    """Give the result kept under `key`. Until there is one, show its job or a start button.

    Work that starts `unasked` does so only once, so that it stays cancelled.
    """
    kept: dict[Hashable, Result] = state.scratch().setdefault(f"{job} results", {})
    if key in kept:
        return kept[key]

    def keep(study: Study, result: Result) -> Study:
        kept[key] = result
        for old in list(kept)[:-_MOST_KEPT]:
            del kept[old]
        return study

    def start() -> None:
        state.scratch()[job] = key
        jobs.start(job, title, steps, keep)

    if unasked and state.scratch().get(job) != key:
        start()
    if jobs.is_active(job):
        jobs.watch(job)
    elif key not in kept:
        st.button("Run", key=f"run-{job}", type="primary", on_click=start)
    return kept.get(key)
