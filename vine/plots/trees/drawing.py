"""One tree on a sheet: its nodes, its edges, and whatever is marked on it."""

import textwrap
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from vine.arrays import Floats
from vine.copulas.pair import PairCopula
from vine.plots import theme
from vine.plots.trees.labels import ROOMY, Caption, edge_captions, family_letters, node_captions
from vine.plots.trees.layout import Places, Point
from vine.plots.trees.sheet import Look, Sheet, Target
from vine.structure.edge import Edge, Node
from vine.structure.editing import edge_at
from vine.structure.structure import Structure
from vine.wording import number, shortened

MOST_ALLOWED_SHOWN = 45
_DARK = "#1c222e"
_NODE = Look("#3d475c", "#8792a8", "white")
_PICKED = Look(theme.MODEL, _DARK, _DARK, 2)
_ALLOWED = Look("rgba(138,143,152,0.16)", "rgba(0,0,0,0)", border_width=0)
_ALARM = Look(theme.ALERT, "white", "white")


class Click(NamedTuple):
    """A click on a "node", an "edge", an "allowed" edge or the "cross" of the opened edge.

    An edge is known by the node that it becomes.
    """

    on: str
    node: Node

    @classmethod
    def at(cls, point: Mapping[str, Any]) -> "Click | None":
        """Read the point that Plotly reports, which may be none of these."""
        on, *variables = str(point.get("customdata")).split() or [""]
        if not variables or not all(variable.isdecimal() for variable in variables):
            return None
        return cls(on, frozenset(map(int, variables)))

    def __str__(self) -> str:
        return " ".join([self.on, *map(str, sorted(self.node))])


@dataclass(frozen=True)
class Marks:
    """What to show beside a tree's own edges, all of which are known by their nodes."""

    allowed: Mapping[Edge, float] = field(default_factory=dict)  # Faint, with their tau.
    picked: Node | None = None  # The first of two nodes to be joined.
    opened: Node | None = None
    removable: bool = False  # Whether the opened edge has a cross to click.
    refused: tuple[Node, Node] | None = None
    shared: Collection[Node] | None = None  # Edges not among these are dashed.
    edge_numbers: Mapping[Node, int] = field(default_factory=dict)
    node_numbers: Mapping[Node, int] = field(default_factory=dict)


@dataclass(frozen=True)
class TreeDrawing:
    """A tree with a place for each node, ready to be drawn at `corner` of a sheet."""

    structure: Structure
    copulas: Mapping[Edge, PairCopula]
    tree: int
    places: Places
    marks: Marks
    corner: Point = (0, 0)
    lettered: bool = False  # Whether families go by their letters even where names would fit.

    def draw(self, sheet: Sheet) -> None:
        """Draw lines first and captions in order of importance, since each takes its room."""
        edges, allowed = self.structure.tree(self.tree), self._allowed_shown()
        for edge, tau in allowed.items():
            colour = theme.translucent(theme.GREY, round(0.2 + 0.7 * abs(tau), 1))
            target = self._allowed_target(edge, tau) if len(allowed) <= 20 else None
            sheet.line(self._ends(*edge.ends), colour, 1.5, "dot", target)
        if allowed:
            sheet.explain("allowed", theme.GREY, 1.5, "dot")
        for edge in sorted(edges, key=lambda edge: edge.node != self.marks.opened):
            self._line(sheet, edge)
        if self.marks.refused:
            sheet.line(self._ends(*self.marks.refused), theme.ALERT, 2, "dash")
        for node, caption in node_captions(self.structure, self.tree).items():
            self._node(sheet, node, caption)
        boxes = {edge.node: self._caption(sheet, edge) for edge in edges}
        self._signs(sheet, boxes)
        for edge, tau in allowed.items():
            caption, target = (
                Caption((number(tau),), 11, padding=0),
                self._allowed_target(edge, tau),
            )
            sheet.caption_on(self._ends(*edge.ends), [caption], _ALLOWED, target)

    def _allowed_shown(self) -> dict[Edge, float]:
        picked = self.marks.picked
        offered = [pair for pair in self.marks.allowed.items() if picked in (None, *pair[0].ends)]
        return dict(sorted(offered, key=lambda pair: -abs(pair[1]))[:MOST_ALLOWED_SHOWN])

    def _ends(self, *nodes: Node) -> Floats:
        return np.add([self.places[node] for node in nodes], self.corner, dtype=float)

    @property
    def _crowd(self) -> int:
        return max(self.structure.size - self.tree + 1, self.lettered * (ROOMY + 1))

    def _line(self, sheet: Sheet, edge: Edge) -> None:
        copula, ends, shared = self.copulas[edge], self._ends(*edge.ends), self.marks.shared
        colour, width = theme.family_colour(copula.family.name), 1.5 + 10 * abs(copula.tau)
        if edge.node == self.marks.opened:
            sheet.line(ends, theme.translucent(colour, 0.3), width + 12)
        dash = "solid" if shared is None or edge.node in shared else "5px,5px"
        sheet.line(ends, colour, width, dash, self._edge_target(edge))
        letters, title = family_letters(copula), copula.family.title
        abbreviated = self._crowd > ROOMY and not title.endswith(letters)
        sheet.explain(f"{title} ({letters})" if abbreviated else title, colour)

    def _node(self, sheet: Sheet, node: Node, caption: Caption) -> None:
        look, words = _NODE, self.structure.names[min(node)]
        if len(node) > 1:
            edge = edge_at(self.structure, node)
            words = f"{edge.label(self.structure.names)}: an edge of tree {edge.tree}"
            if node in self.marks.node_numbers:
                look = _tinted(self.copulas[edge], 2)
                caption = _numbered(caption, self.marks.node_numbers[node])
        look = _PICKED if node == self.marks.picked else look
        target = Target(_paragraph(words), str(Click("node", node)))
        sheet.caption(self._ends(node)[0], caption, look, target)

    def _caption(self, sheet: Sheet, edge: Edge) -> Floats | None:
        copula, opened = self.copulas[edge], edge.node == self.marks.opened
        captions = edge_captions(copula, self._crowd)
        if edge.node in self.marks.edge_numbers:
            captions = (Caption((f"[{self.marks.edge_numbers[edge.node]}]",), 13, 1, 2),)
        look = _tinted(copula, 2.5 if opened else 1)
        return sheet.caption_on(self._ends(*edge.ends), captions, look, self._edge_target(edge))

    def _signs(self, sheet: Sheet, boxes: Mapping[Node, Floats | None]) -> None:
        """Add the cross that removes the opened edge, and the word on a refused one."""
        opened, refused = self.marks.opened, self.marks.refused
        if refused:
            sheet.caption_on(self._ends(*refused), [Caption(("refused",), 11, 1)], _ALARM)
        box = boxes.get(opened) if opened and self.marks.removable else None
        if opened and box is not None:
            cross = Caption((" × ",), 12, 1)
            reach = (box[2:] + cross.size) / 2 + 1.5
            spot = sheet.free_spot(box[:2] + reach * [(1, 0), (-1, 0), (0, -1), (0, 1)], cross)
            if spot is not None:
                target = Target("Remove this edge", str(Click("cross", opened)))
                sheet.caption(spot, cross, _ALARM, target)

    def _edge_target(self, edge: Edge) -> Target:
        copula = self.copulas[edge]
        words = f"{self._title(edge)}<br>{theme.label(copula.label)}<br>τ = {number(copula.tau, 3)}"
        return Target(words, str(Click("edge", edge.node)))

    def _allowed_target(self, edge: Edge, tau: float) -> Target:
        words = f"{self._title(edge)}<br>allowed, with τ = {number(tau, 3)} in the data"
        return Target(words, str(Click("allowed", edge.node)))

    def _title(self, edge: Edge) -> str:
        return f"<b>{_paragraph(edge.label(self.structure.names))}</b>"


def _paragraph(text: str) -> str:
    return "<br>".join(map(theme.label, textwrap.wrap(shortened(text, 180), 48)))


def _numbered(caption: Caption, place: int) -> Caption:
    return caption._replace(lines=(f"[{place}] {caption.lines[0]}", *caption.lines[1:]))


def _tinted(copula: PairCopula, border_width: float) -> Look:
    """Give a pale box in a family's colour. It is opaque, so that it reads on either theme."""
    colour = theme.family_colour(copula.family.name)
    pale = bytes(round(255 - 0.2 * (255 - part)) for part in bytes.fromhex(colour[1:]))
    return Look(f"#{pale.hex()}", colour, _DARK, border_width)
