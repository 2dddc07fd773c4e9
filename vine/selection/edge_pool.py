"""The edges of many candidate vines, each fitted once, and all the new ones of a tree together."""

from collections import OrderedDict, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from vine.arrays import Floats
from vine.copulas.block import PairBlock
from vine.copulas.choice import PairFit, PairSettings, rank_block
from vine.copulas.probability import Probability
from vine.dependence.kendall import RankedColumns
from vine.models.passes import Conditional, inputs_of, outputs_of
from vine.progress import Progress, Steps
from vine.structure.edge import Edge

# A series is known by a number: first the variables, then two for each fitted pair of series.
Pair: TypeAlias = tuple[int, int]

_BLOCK_VALUES = 100_000
_KEPT_VALUES = 8_000_000


@dataclass(frozen=True)
class _Member:
    fit: PairFit
    outputs: Pair


class EdgePool:
    """Scores whole structures. A fit costs far less as one row of a block than on its own.

    Every fit is remembered. Of the series, only the latest are, and others are computed again.
    """

    def __init__(self, sample: pd.DataFrame, pairs: PairSettings) -> None:
        self._pairs, self._rows = pairs, len(sample)
        self._variables = Probability.of(sample.to_numpy().T.copy()).odds
        self._members: dict[Pair, _Member] = {}
        self._origins: list[Pair] = []
        self._kept: OrderedDict[int, Floats] = OrderedDict()

    def fits(self, structures: Sequence[Sequence[Edge]]) -> Steps[list[dict[Edge, PairFit]]]:
        """Give the chosen copula of every edge of every structure. Yield before each block."""
        start = {(variable, frozenset[int]()): variable for variable in range(len(self._variables))}
        series: list[dict[Conditional, int]] = [dict(start) for _ in structures]
        found: list[dict[Edge, PairFit]] = [{} for _ in structures]
        trees: defaultdict[int, list[tuple[int, Edge]]] = defaultdict(list)
        for place, edges in enumerate(structures):
            for edge in edges:
                trees[edge.tree].append((place, edge))
        for _, tree in sorted(trees.items()):
            pairs = [_pair_of(edge, series[place]) for place, edge in tree]
            yield from self._fit([p for p in dict.fromkeys(pairs) if p not in self._members])
            for (place, edge), pair in zip(tree, pairs, strict=True):
                found[place][edge] = self._members[pair].fit
                series[place].update(
                    zip(outputs_of(edge), self._members[pair].outputs, strict=True)
                )
        return found

    def _fit(self, pairs: Sequence[Pair]) -> Steps[None]:
        height = max(1, _BLOCK_VALUES // self._rows)
        for top in range(0, len(pairs), height):
            yield Progress(top, len(pairs), "Fitting edges")
            part = pairs[top : top + height]
            numbers, places = np.unique(part, return_inverse=True)
            odds = np.stack([self._odds(number) for number in numbers.tolist()])
            first, second = places.T
            taus = RankedColumns(odds).taus(first, second)
            block = PairBlock(Probability(odds=odds[first]), Probability(odds=odds[second]), taus)
            for pair, ranking in zip(part, rank_block(block, self._pairs), strict=True):
                self._members[pair] = _Member(ranking[0], self._outputs(pair, ranking[0]))

    def _outputs(self, pair: Pair, fit: PairFit) -> Pair:
        # Independence hands its series on unchanged, so the fits above it can be shared too.
        if fit.copula.family.name == "independence":
            return pair
        number = len(self._variables) + 2 * len(self._origins)
        self._origins.append(pair)
        return number, number + 1

    def _odds(self, number: int) -> Floats:
        if number < len(self._variables):
            return np.asarray(self._variables[number])
        if number not in self._kept:
            origin, side = divmod(number - len(self._variables), 2)
            pair = self._origins[origin]
            copula = self._members[pair].fit.copula.formulas
            u, v = (Probability(odds=self._odds(each)) for each in pair)
            self._kept[number] = (copula.h1 if side else copula.h2)(u, v).odds
            while len(self._kept) > max(_KEPT_VALUES // self._rows, 4 * len(self._variables)):
                self._kept.popitem(last=False)
        self._kept.move_to_end(number)
        return self._kept[number]


def _pair_of(edge: Edge, series: dict[Conditional, int]) -> Pair:
    first, second = inputs_of(edge)
    return series[first], series[second]
