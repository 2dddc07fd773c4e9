"""A vine that is fitted edge by edge, on which every way of choosing a structure is built."""

import copy
import hashlib
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np
import pandas as pd

from vine.arrays import Floats, Ints, Table
from vine.copulas.block import PairBlock
from vine.copulas.choice import PairSettings, rank_block
from vine.copulas.probability import Probability
from vine.dependence.kendall import RankedColumns
from vine.errors import InputError
from vine.models.passes import Conditional, inputs_of, outputs_of
from vine.models.vine import Vine
from vine.samples import as_training_sample, fingerprint, uniformity_notes
from vine.selection.edge_choice import EdgeChoice
from vine.selection.memo import EdgeMemo, FittedEdge, Series
from vine.selection.recipe import EdgeFit, Fit, Recipe
from vine.structure.edge import Edge
from vine.structure.structure import Structure

# Edges are fitted in blocks of about this many values, which bounds the memory at work.
_BLOCK_VALUES = 250_000


class GrowingVine:
    """Holds the edges fitted so far, and the conditional series that they give the next tree."""

    def __init__(self, u: Table, pairs: PairSettings, memo: EdgeMemo | None = None) -> None:
        self.sample = as_training_sample(u)
        self.names = tuple(self.sample.columns)
        self.pairs = pairs
        self.edge_fits: list[EdgeFit] = []
        self._memo = memo if memo is not None else EdgeMemo(megabytes=0)
        self._taus: dict[tuple[Hashable, Hashable], float] = {}
        self._series: dict[Conditional, Series] = {
            (variable, frozenset()): Series(hashlib.sha256(odds).digest(), odds)
            for variable, odds in enumerate(Probability.of(self.sample.to_numpy().T.copy()).odds)
        }

    @property
    def structure(self) -> Structure:
        return Structure(self.names, tuple(fit.edge for fit in self.edge_fits))

    def branch(self) -> "GrowingVine":
        """Give a copy that can grow on in another way. It shares the memo and all arrays."""
        other = copy.copy(self)
        other.edge_fits, other._series = list(self.edge_fits), dict(self._series)
        return other

    def pair_data(self, edge: Edge) -> tuple[Floats, Floats]:
        """Give the two series of an edge whose parents have been added."""
        first, second = (Probability(odds=each.odds).interior() for each in self._inputs(edge))
        return first, second

    def taus(self, edges: Sequence[Edge]) -> Floats:
        """Give Kendall's tau of edges whose parents have been added."""
        keys = [(first.key, second.key) for first, second in map(self._inputs, edges)]
        new = [(edge, key) for edge, key in zip(edges, keys, strict=True) if key not in self._taus]
        if new:
            columns, first, second = self._columns([edge for edge, _ in new])
            found = RankedColumns(columns).taus(first, second).tolist()
            self._taus.update(zip((key for _, key in new), found, strict=True))
        return np.array([self._taus[key] for key in keys])

    def rhos(self, edges: Sequence[Edge]) -> Floats:
        """Give Spearman's rho of edges whose parents have been added."""
        columns, first, second = self._columns(edges)
        ranks = pd.DataFrame(columns.T).rank().to_numpy().T - (columns.shape[1] + 1) / 2
        ranks = ranks / np.maximum(np.sqrt((ranks**2).sum(axis=1, keepdims=True)), 1e-300)
        return np.array([(ranks[i] * ranks[j]).sum() for i, j in zip(first, second, strict=True)])

    def add(
        self, edges: Iterable[Edge | EdgeChoice], pairs: PairSettings | None = None
    ) -> list[EdgeFit]:
        """Fit the edges, lower trees first, and make them part of the vine."""
        choices = [each if isinstance(each, EdgeChoice) else EdgeChoice(each) for each in edges]
        count = len(self.edge_fits)
        for _, tree in groupby(sorted(choices, key=_tree_of), _tree_of):
            for fitted in self._fitted(list(tree), pairs or self.pairs):
                self.edge_fits.append(fitted.fit)
                self._series.update(zip(outputs_of(fitted.fit.edge), fitted.outputs, strict=True))
        return self.edge_fits[count:]

    def forget_below(self, tree: int) -> None:
        """Free the series that only lower trees need."""
        self._series = {key: each for key, each in self._series.items() if len(key[1]) >= tree - 1}
        self._taus = {}

    def result(self, recipe: Recipe, notes: Sequence[str] = ()) -> Fit:
        """Give the vine as it stands, with independence wherever an edge is missing."""
        fits = tuple(sorted(self.edge_fits, key=lambda fit: fit.edge.tree))
        model = Vine(self.names, {fit.edge: fit.copula for fit in fits})
        loglik = float(sum(fit.loglik for fit in fits))
        notes = (*uniformity_notes(self.sample), *_strained_edges(fits, self.names), *notes)
        return Fit(recipe, model, fingerprint(self.sample), len(self.sample), loglik, fits, notes)

    def _inputs(self, edge: Edge) -> tuple[Series, Series]:
        first, second = map(self._series.get, inputs_of(edge))
        if first is None or second is None:
            raise InputError(f"The edge {edge.label(self.names)} lacks a parent in the tree below.")
        return first, second

    def _columns(self, edges: Sequence[Edge]) -> tuple[Floats, Ints, Ints]:
        """Give each series that the edges use once, and the places of every edge's two."""
        place: dict[Series, int] = {}
        pairs = [[place.setdefault(each, len(place)) for each in self._inputs(e)] for e in edges]
        first, second = np.array(pairs).T
        return np.stack([series.odds for series in place]), first, second

    def _fitted(self, choices: Sequence[EdgeChoice], pairs: PairSettings) -> list[FittedEdge]:
        keys = {c: (*(each.key for each in self._inputs(c.edge)), c, pairs) for c in choices}
        found = {choice: known for choice in choices if (known := self._memo.get(keys[choice]))}
        alike: defaultdict[Hashable, list[EdgeChoice]] = defaultdict(list)
        for choice in choices:
            if choice not in found:
                alike[choice.family, choice.rotation, choice.pinned].append(choice)
        height = max(1, _BLOCK_VALUES // len(self.sample))
        for group in alike.values():
            for block in (group[top : top + height] for top in range(0, len(group), height)):
                for choice, fitted in zip(block, self._fit_block(block, pairs), strict=True):
                    self._memo.put(keys[choice], fitted)
                    found[choice] = fitted
        return [found[choice] for choice in choices]

    def _fit_block(self, alike: Sequence[EdgeChoice], pairs: PairSettings) -> Iterator[FittedEdge]:
        edges, pinned = [choice.edge for choice in alike], alike[0].pinned
        inputs = [self._inputs(edge) for edge in edges]
        u, v = (Probability(odds=np.stack([pair[side].odds for pair in inputs])) for side in (0, 1))
        block = PairBlock(u, v, self.taus(edges))
        for row, ranking in enumerate(rank_block(block, alike[0].narrowed(pairs), pinned)):
            fit = EdgeFit(edges[row], float(block.tau[row]), ranking, pinned)
            _require_density(fit, self.names)
            copula, data = fit.copula.formulas, (u[row], v[row])
            first, second = (Series(object(), h(*data).odds.copy()) for h in (copula.h2, copula.h1))
            yield FittedEdge(fit, (first, second))


def _tree_of(choice: EdgeChoice) -> int:
    return choice.edge.tree


def _require_density(fit: EdgeFit, names: Sequence[str]) -> None:
    if not np.isfinite(fit.loglik):
        raise InputError(
            f"The {fit.copula.label} copula with these parameters gives some of the data of "
            f"{fit.edge.label(names)} no probability at all, so choose other ones."
        )


def _strained_edges(fits: Iterable[EdgeFit], names: Sequence[str]) -> Iterator[str]:
    """Name the first edge whose dependence is too strong for a likelihood to mean much."""
    strained = (fit for fit in fits if abs(fit.empirical_tau) > 0.99)
    if fit := next(strained, None):
        yield (
            f"{fit.edge.label(names)} are almost a function of each other (tau "
            f"{fit.empirical_tau:.3f}), so the log-likelihood depends on where the fit stops."
        )
