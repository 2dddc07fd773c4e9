"""Every pair at a glance: points below the diagonal, Kendall's tau above it."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from vine.arrays import Floats
from vine.plots import theme
from vine.plots.point_picture import point_picture
from vine.wording import number, shortened

MOST_WITH_POINTS = 20
# Beyond this the browser draws too slowly for each cell to be a shape of its own.
MOST_CLICKABLE = 60


def scatter_matrix(
    values: pd.DataFrame,
    tau: pd.DataFrame,
    selected: tuple[str, str] | None = None,
    *,
    colour: str = theme.DATA,
    height: int | None = None,
) -> go.Figure:
    """Draw the columns of `values`, on any scale and in their order, as one figure.

    Beyond `MOST_WITH_POINTS` variables it is a heatmap of tau. The `selected` pair is framed,
    and `clicked_pair` reads a click.
    """
    names = [str(name) for name in values.columns]
    taus = tau.loc[names, names].to_numpy()
    with_points = len(names) <= MOST_WITH_POINTS
    figure = _grid(names, height or int(np.clip(160 + 40 * len(names), 400, 700)))
    if len(names) > MOST_CLICKABLE:
        figure.add_trace(_heatmap(names, taus))
    else:
        figure.add_trace(_cells(names, taus, with_points))
    if with_points:
        picture = point_picture(values.to_numpy(), colour)
        corner = {"xref": "x", "yref": "y", "x": -0.5, "y": -0.5}
        size = {"sizex": len(names), "sizey": len(names), "sizing": "stretch"}
        figure.add_layout_image(source=picture, layer="above", **corner, **size)
    if selected is not None:
        first, second = (names.index(name) for name in selected)
        figure.update_layout(shapes=[_frame(first, second), _frame(second, first)])
    return figure


def clicked_pair(point: Mapping[str, Any], names: Sequence[str]) -> tuple[str, str] | None:
    """Give the variables across and up in a clicked cell, or None on the diagonal."""
    index = point.get("point_index")
    if not isinstance(index, int) or not 0 <= index < len(names) ** 2:
        return None
    left, right = sorted(divmod(index, len(names)))
    return None if left == right else (names[left], names[right])


def _grid(names: list[str], height: int) -> go.Figure:
    size = len(names)
    axis: dict[str, Any] = {
        "tickvals": list(range(size)),
        "ticktext": [theme.label(shortened(name, 14)) for name in names],
        "tickfont": {"size": 12 if size <= 12 else 10 if size <= 35 else 8},
        "showgrid": False,
        "zeroline": False,
        "showline": False,
        "fixedrange": True,
        "constrain": "domain",
    }
    if size > MOST_CLICKABLE:
        step = -(-size // MOST_CLICKABLE)
        axis |= {key: axis[key][::step] for key in ("tickvals", "ticktext")} | {"type": "category"}
    return theme.new_figure(
        height,
        xaxis=axis | {"range": (-0.52, size - 0.48), "side": "top"},
        yaxis=axis | {"range": (size - 0.48, -0.52), "scaleanchor": "x", "constraintoward": "top"},
        showlegend=False,
        hovermode="closest",
        barmode="overlay",
    )


def _cells(names: list[str], taus: Floats, with_points: bool) -> go.Bar:
    """One bar a cell, because a bar takes a click anywhere on it and a heatmap takes none."""
    size = len(names)
    rows, columns = np.divmod(np.arange(size * size), size)
    taus = taus.ravel()
    coloured = rows < columns if with_points else rows != columns
    labels = [theme.label(name) for name in names]
    side = 0.95 if with_points else 1.0
    return go.Bar(
        x=columns,
        base=rows - side / 2,
        y=np.full(size * size, side),
        width=side,
        marker={"color": np.where(coloured, taus, 0.0), "line": {"width": 0}}
        | _scale(shown=not with_points, prefix="c"),
        text=[_figures(t, size) if shown else "" for t, shown in zip(taus, coloured, strict=True)]
        if with_points
        else None,
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        constraintext="none",
        textfont={"size": 15 if size <= 6 else 13 if size <= 12 else 11},
        hovertext=[_hover(labels, *cell) for cell in zip(rows, columns, taus, strict=True)],
        hoverinfo="text",
        unselected={"marker": {"opacity": 1}},
    )


def _hover(labels: list[str], row: int, column: int, tau: float) -> str:
    if row == column:
        return labels[row]
    return f"{labels[min(row, column)]} and {labels[max(row, column)]}<br>τ = {number(tau, 3)}"


def _figures(tau: float, size: int) -> str:
    """Small cells have no room for the leading zero."""
    return number(tau) if size <= 12 else number(tau).replace("0.", ".")


def _heatmap(names: list[str], taus: Floats) -> go.Heatmap:
    labels = np.array([theme.label(name) for name in names])
    return go.Heatmap(
        z=taus.astype(np.float32),
        x=labels,
        y=labels,
        hovertemplate="%{x} and %{y}<br>τ = %{z:.3f}<extra></extra>",
        **_scale(shown=True, prefix="z"),
    )


def _scale(shown: bool, prefix: str) -> dict[str, Any]:
    return {
        "colorscale": theme.DIVERGING,
        f"{prefix}min": -1,
        f"{prefix}max": 1,
        "showscale": shown,
        "colorbar": {
            "title": {"text": "τ"},
            "thickness": 10,
            "len": 0.5,
            "y": 1,
            "yanchor": "top",
            "outlinewidth": 0,
        },
    }


def _frame(row: int, column: int) -> dict[str, Any]:
    corners = {"x0": column - 0.48, "x1": column + 0.48, "y0": row - 0.48, "y1": row + 0.48}
    return {"type": "rect", "line": {"color": theme.MODEL, "width": 2.5}} | corners
