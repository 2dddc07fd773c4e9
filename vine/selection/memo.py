"""Fitted edges, kept so that another vine on the same data need not fit them again."""

from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass
from threading import Lock

from vine.arrays import Floats
from vine.selection.recipe import EdgeFit


@dataclass(frozen=True, eq=False)
class Series:
    """The values of one conditional distribution, as odds. Equal keys mean equal values."""

    key: Hashable
    odds: Floats


@dataclass(frozen=True, eq=False)
class FittedEdge:
    """An edge's fit, and the two series that it hands to the next tree."""

    fit: EdgeFit
    outputs: tuple[Series, Series]


class EdgeMemo:
    """A bounded store that forgets what was used longest ago.

    An edge is known by its two input series and by how it was to be fitted. So a change in a
    lower tree misses exactly the edges that depend on it.
    """

    def __init__(self, megabytes: float = 100) -> None:
        self._room = megabytes * 1e6
        self._edges: OrderedDict[Hashable, FittedEdge] = OrderedDict()
        self._lock = Lock()

    def __len__(self) -> int:
        return len(self._edges)

    def get(self, key: Hashable) -> FittedEdge | None:
        with self._lock:
            if key in self._edges:
                self._edges.move_to_end(key)
            return self._edges.get(key)

    def put(self, key: Hashable, edge: FittedEdge) -> None:
        with self._lock:
            if self._edges.setdefault(key, edge) is edge:
                self._room -= _size(edge)
            while self._room < 0:
                self._room += _size(self._edges.popitem(last=False)[1])


def _size(edge: FittedEdge) -> int:
    return 2 * edge.outputs[0].odds.nbytes + 500 * len(edge.fit.ranking)
