""" "Show as Python": the script that gives a result again."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import streamlit as st

from vine.study.study import Study

if TYPE_CHECKING:
    from vine.selection.recipe import Fit


def show_python(
    study: Study, body: str, *, key: str, fits: Mapping[str, Fit] | None = None
) -> None:
    """Offer a script that ends in `body`, which prints the numbers on the screen.

    The body may use the public names of `vine`, the Dataset `data`, the `margins`, the uniforms
    `u`, and each of `fits` under its key. It writes a user's names with `!r`.
    """
    with st.expander("Show as Python", icon=":material/code:", key=f"python-{key}"):
        st.code(body)
