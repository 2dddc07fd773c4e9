"""A Plotly chart that is changed in place.

`st.plotly_chart` builds a changed figure from nothing and draws it three times over, which is too
slow for a slider or a click, blinks, and turns a surface back.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, TypeAlias

import streamlit as st

from vine.plots.theme import Figure
from vine.resources import ASSETS

OnClick: TypeAlias = Callable[[Mapping[str, Any]], object]


def load_plotly() -> None:
    """Have the browser fetch Streamlit's own Plotly. Call it once a run, in a hidden place."""
    st.plotly_chart({"data": [{"type": "scatter"}], "layout": {"template": {}}}, theme=None)


def live_chart(figure: Figure, *, key: str, alt: str, on_click: OnClick | None = None) -> None:
    """Show a figure in the place of the last one under this key.

    `on_click` gets the "customdata" and the "point_index" of a point that is clicked.
    """

    def hand_over() -> None:
        if on_click is not None and isinstance(point := st.session_state[key]["click"], dict):
            on_click(point)

    # Registered at each use, since a registry lasts only as long as its Streamlit runtime.
    chart = st.components.v2.component("live_chart", js=_script(), isolate_styles=False)
    data = {"figure": figure.to_json(validate=False), "alt": alt, "height": figure.layout.height}
    data["clickable"] = on_click is not None
    chart(key=key, data=data, height=figure.layout.height, on_click_change=hand_over)


@cache
def _script() -> str:
    return (ASSETS / "live_chart.js").read_text(encoding="utf-8")
