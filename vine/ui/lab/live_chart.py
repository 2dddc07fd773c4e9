"""A Plotly chart that is changed in place.

`st.plotly_chart` builds a changed figure from nothing and draws it three times over, which is too
slow for a slider, blinks, and turns a surface back. This one has no selections.
"""

from functools import cache
from typing import Any

import streamlit as st

from vine.plots.theme import Figure
from vine.resources import ASSETS


def load_plotly() -> None:
    """Have the browser fetch Streamlit's own Plotly. Call it once on a page with live charts."""
    with st.container(key="plotly-loader"):
        st.plotly_chart({"data": [{"type": "scatter"}], "layout": {"template": {}}}, theme=None)


def live_chart(figure: Figure, *, key: str, alt: str, **_: Any) -> None:
    """Show a figure in the place of the last one under this key."""
    # Registered at each use, since a registry lasts only as long as its Streamlit runtime.
    chart = st.components.v2.component("live_chart", js=_script(), isolate_styles=False)
    data = {"figure": figure.to_json(validate=False), "alt": alt, "height": figure.layout.height}
    chart(key=key, data=data, height=figure.layout.height)


@cache
def _script() -> str:
    return (ASSETS / "live_chart.js").read_text(encoding="utf-8")
