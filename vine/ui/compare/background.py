"""Results that take long, and are kept for the visitor without entering the study."""

from collections.abc import Hashable

import streamlit as st

from vine.progress import Result, Steps
from vine.study.study import Study
from vine.ui import jobs, state

_MOST_KEPT = 30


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
