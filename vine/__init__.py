"""Vinelab's public interface. Everything that `__all__` does not list is internal."""

from vine.copulas.pair import pair_copula
from vine.data.reading import read_table
from vine.dependence.ranks import pseudo_observations
from vine.errors import InputError
from vine.selection.auto import select_vine

__all__ = ["InputError", "pair_copula", "pseudo_observations", "read_table", "select_vine"]
