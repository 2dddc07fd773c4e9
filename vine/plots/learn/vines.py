"""The figures of the lessons on vines."""

import numpy as np
import plotly.graph_objects as go

from vine.arrays import Floats
from vine.learn.vines import TRUE_TREES, Hunt, Ladder
from vine.models.vine import Vine
from vine.plots import theme
from vine.plots.lab.parts import cloud, figure_of, line, note, square_axes
from vine.plots.learn.pairs import HEIGHT, panel
from vine.plots.pair_layers import axis
from vine.plots.trees.drawing import Marks, TreeDrawing
from vine.plots.trees.labels import Caption
from vine.plots.trees.layout import Places, Room, ring
from vine.plots.trees.sheet import Look, Sheet
from vine.structure.edge import Edge
from vine.structure.editing import edge_at, tree_graph
from vine.structure.matrix import matrix_edges, to_matrix
from vine.structure.structure import Structure

_SIZE = (340, 310)
_ROOM = Room(_SIZE, (50, 20))
_INK = "#1c222e"
_NODE = Look("#3d475c", "#8792a8", "white")
_EDGE = Look(theme.SKY, theme.SKY, _INK)
_MARKED = Look(theme.MODEL, theme.MODEL, _INK)
_CELL = Look(theme.FAINT, theme.FAINT)
_THIRDS = (
    ("Cool", theme.BLUE, "circle"),
    ("Mild", theme.GREY, "square"),
    ("Hot", theme.RED, "triangle-up"),
)


def heat_figure(pair: tuple[Floats, Floats], heat: Floats, given: bool) -> go.Figure:
    """Draw ice cream against sunburn, before or after the heat is taken out, by thirds of heat."""
    traces = []
    for third, (name, colour, symbol) in enumerate(_THIRDS):
        days = np.floor(3 * heat) == third
        marker = {"color": theme.translucent(colour, 0.8), "symbol": symbol, "size": 5}
        points = pair[0][days], pair[1][days]
        traces.append(cloud(*points, colour, marker=marker, name=name, showlegend=True))
    suffix = " | Heat" if given else ""
    return panel(
        traces,
        "With the heat taken out" if given else "As observed",
        showlegend=True,
        legend={"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom", "x": 0.1},
        **square_axes(f"Ice cream{suffix}", f"Sunburn{suffix}"),
    )


def bare_tree_figure(structure: Structure, tree: int) -> go.Figure:
    """Draw a tree without copulas. The edge in the matrix's first column is marked."""
    marked = matrix_edges(to_matrix(structure))[structure.size - tree, 0].node
    captions = {
        node: Caption((structure.names[min(node)],), 15, 1, 5)
        if tree == 1
        else Caption((_short(edge_at(structure, node), structure),), 12, 1, 3)
        for node in structure.nodes(tree)
    }
    sizes = {node: caption.size for node, caption in captions.items()}
    places, sheet = ring(tree_graph(structure, tree), sizes, _ROOM), Sheet(*_SIZE)
    lines = {edge: np.array([places[end] for end in edge.ends]) for edge in structure.tree(tree)}
    looks = {edge: _MARKED if edge.node == marked else _EDGE for edge in lines}
    for edge, points in lines.items():
        sheet.line(points, looks[edge].fill, 6 if edge.node == marked else 2.5)
    for node, caption in captions.items():
        sheet.caption(np.array(places[node]), caption, _NODE)
    for edge, points in lines.items():
        sheet.caption_on(points, [Caption((_short(edge, structure),), 12)], looks[edge])
    return sheet.figure()


def matrix_figure(structure: Structure, tree: int) -> go.Figure:
    """Draw the matrix, with a tree's row tinted and the cells of its first edge marked."""
    matrix, size = to_matrix(structure), structure.size
    chosen, shapes, notes = size - tree, [], []
    for row, column in zip(*np.tril_indices(size), strict=True):
        joined, given = (column == 0 and row in (0, chosen)), (column == 0 and row > chosen)
        tinted = row == chosen and column < row
        look = _MARKED if joined else _NODE if row == column else _EDGE if tinted else _CELL
        border = {"color": theme.MODEL, "width": 3 * given, "dash": "dot"}
        corners = {"x0": column - 0.45, "x1": column + 0.45, "y0": row - 0.45, "y1": row + 0.45}
        shapes.append({"type": "rect", "fillcolor": look.fill, "line": border} | corners)
        name = structure.names[matrix[row, column] - 1]
        font = {"size": 16, "color": look.ink}
        notes.append(note(f"<b>{name}</b>" if joined else name, int(column), int(row), font=font))
    bare = {"showgrid": False, "zeroline": False, "fixedrange": True, "constrain": "domain"}
    rows = {"tickvals": list(range(size)), "range": (size - 0.5, -0.5), "scaleanchor": "x"}
    rows["ticktext"] = ["", *(f"Tree {size - row} " for row in range(1, size))]
    return figure_of(
        [],
        _SIZE[1] + 29,
        shapes=shapes,
        annotations=notes,
        xaxis=bare | {"visible": False, "range": (-0.5, size - 0.5)},
        yaxis=bare | rows,
        margin={"l": 4, "r": 4, "t": 4, "b": 29},
    )


def hunt_figures(hunt: Hunt) -> tuple[go.Figure, go.Figure]:
    """Draw tree 1 of the hidden vine and of the selected one, with nodes in the same places."""
    graph = tree_graph(hunt.hidden.structure, 1)
    places = ring(graph, dict.fromkeys(graph, (50, 36)), _ROOM)
    marks = Marks(shared=hunt.right_edges)
    hidden, found = ("Hidden", hunt.hidden), ("Found", hunt.found)
    return _first_tree(*hidden, places, marks), _first_tree(*found, places, marks)


def ladder_figure(ladder: Ladder) -> go.Figure:
    """Draw what each further tree gains over the first, on the fitted rows and on fresh ones."""
    gains = (ladder.scores - ladder.scores.loc[1]).reset_index(names="trees")
    looks = {
        "fitted": ("On the fitted rows", theme.MODEL, "solid", "circle"),
        "fresh": ("On fresh rows", theme.DATA, "dash", "diamond"),
    }
    traces = [
        line(gains["trees"], gains[rows], name, colour, dash, width=3)
        | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 9}}
        for rows, (name, colour, dash, symbol) in looks.items()
    ]
    last = len(gains) + 0.3
    noise = {"type": "rect", "x0": TRUE_TREES + 0.5, "x1": last, "y0": 0, "y1": 1, "yref": "paper"}
    noise |= {"fillcolor": theme.FAINT, "opacity": 0.5, "line": {"width": 0}, "layer": "below"}
    caption = note("Trees that the true vine lacks", last, 0, yref="paper")
    return figure_of(
        traces,
        HEIGHT,
        xaxis=axis("Trees kept", 0.7, last) | {"dtick": 1, "showgrid": False},
        yaxis=axis("Log-likelihood per row, above tree 1’s"),
        shapes=[noise],
        annotations=[caption | {"xanchor": "right", "yanchor": "bottom"}],
        showlegend=True,
    )


def _first_tree(title: str, vine: Vine, places: Places, marks: Marks) -> go.Figure:
    sheet = Sheet(*_SIZE)
    sheet.heading(0, 14, title)
    TreeDrawing(vine.structure, vine.copulas, 1, places, marks).draw(sheet)
    # Each edge is captioned with its family, so the legend would say nothing new.
    return sheet.figure().update_layout(showlegend=False, height=_SIZE[1] + 8, margin_b=8)


def _short(edge: Edge, structure: Structure) -> str:
    return Edge.joining(*edge.ends).label(structure.names).replace(", ", ",")
