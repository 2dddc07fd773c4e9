"""The figures of the lessons on two variables."""

from collections.abc import Sequence

import plotly.graph_objects as go

from vine.arrays import Floats
from vine.copulas.pair import PairCopula
from vine.dependence.scales import normal_scores
from vine.learn.pairs import TAIL_LEVELS, Market, following, tied_corners
from vine.plots import theme
from vine.plots.lab.parts import cloud, exhibits, figure_of, line, note, square_axes
from vine.plots.lab.portraits import rings
from vine.plots.pair_layers import NEUTRAL, axis
from vine.plots.point_picture import cloud_picture
from vine.wording import number

HEIGHT = 350
_REACH = 3.9
_CORNER_SIGNS = {
    "lower": (-1, -1),
    "upper": (1, 1),
    "upper_left": (-1, 1),
    "lower_right": (1, -1),
}


def panel(traces: list[dict[str, object]], title: str, **layout: object) -> go.Figure:
    """Give one of two figures that stand side by side, under a title of its own."""
    heading = {"text": title, "x": 0.55, "xanchor": "center", "font": {"size": 14}}
    margin = {"l": 4, "r": 4, "t": 30, "b": 4}
    return figure_of(traces, HEIGHT, **{**layout, "title": heading, "margin": margin})


def market_figure(market: Market) -> go.Figure:
    """Draw a market's days, and mark those on which both stocks crash."""
    both, edge = market.crashes.all(axis=1), market.returns[market.crashes].max() + 0.01
    marker = {"color": theme.ALERT, "size": 6, "symbol": "x"}
    (x, y), others = market.returns[both].T, market.returns[~both].T
    # As markers, so many points would take the browser seconds at each move of the slider.
    picture = {"source": cloud_picture(others[0], others[1], _REACH, 700, theme.DATA)}
    place = {"xref": "x", "yref": "y", "x": -_REACH, "y": _REACH, "layer": "below"}
    size = {"sizex": 2 * _REACH, "sizey": 2 * _REACH, "sizing": "stretch"}
    corner = {"type": "rect", "x0": -_REACH, "y0": -_REACH, "x1": edge, "y1": edge}
    corner |= {"fillcolor": theme.FAINT, "line": {"width": 0}, "layer": "below"}
    title = f"{market.copula.label}: {market.joint_crashes} joint crashes"
    return panel(
        [cloud(x, y, theme.ALERT, marker=marker)],
        title,
        shapes=[corner],
        images=[picture | place | size],
        **_scores("First stock", "Second stock"),
    )


def ranks_figure(ranks: Floats, colour: str) -> go.Figure:
    """Draw ranks on the unit square, with a grid line at each decile."""
    layout = square_axes("Rank of X", "Rank of Y")
    for side in ("xaxis", "yaxis"):
        layout[side] |= {"showgrid": True, "minor": {"dtick": 0.1, "gridcolor": theme.FAINT}}
    return figure_of([cloud(ranks[:, 0], ranks[:, 1], colour)], HEIGHT, **layout)


def following_figure(copulas: Sequence[PairCopula]) -> go.Figure:
    """Draw how often Y follows X into the lower tail, ever further out."""
    rarity, traces = 1 / TAIL_LEVELS, []
    for each in exhibits(copulas):
        hover = "1 in %{x:,.0f}: %{y:.1%}"
        chances = following(each.copula, TAIL_LEVELS)
        traces.append(
            line(rarity, chances, each.title, each.colour, each.dash, width=3, hovertemplate=hover)
        )
    ticks = {"tickvals": [10, 1e3, 1e5], "ticktext": ["1 in 10", "1 in 1,000", "1 in 100,000"]}
    return figure_of(
        traces,
        HEIGHT,
        xaxis=axis("How bad a day it is for X") | ticks | {"type": "log"},
        yaxis=axis("Chance that Y’s is as bad", 0, 1) | {"tickformat": ".0%"},
        showlegend=True,
    )


def corners_figure(copula: PairCopula, sample: Floats) -> go.Figure:
    """Draw a sample as normal scores under its contours, and name the tied corners."""
    colour = theme.family_colour(copula.family.name)
    notes = []
    for corner, value in tied_corners(copula).items():
        x, y = _CORNER_SIGNS[corner]
        text = f"<b>λ = {number(value)}</b>"
        notes.append(note(text, 3.8 * x, 3.6 * y, xanchor="right" if x > 0 else "left"))
    x, y = normal_scores(sample).T
    traces = [cloud(x, y, NEUTRAL), rings(copula, colour, filled=False)]
    return panel(traces, "As normal scores", annotations=notes, **_scores("X", "Y"))


def square_figure(copula: PairCopula, sample: Floats) -> go.Figure:
    """Draw a sample on the unit square."""
    points = cloud(sample[:, 0], sample[:, 1], theme.family_colour(copula.family.name))
    return panel([points], "As ranks", **square_axes("X", "Y"))


def _scores(x: str, y: str) -> dict[str, object]:
    layout = square_axes(x, y)
    for side in ("xaxis", "yaxis"):
        layout[side] |= {"range": (-_REACH, _REACH), "tickvals": [-3, 0, 3]}
    return layout
