"""Vinelab's public interface. Everything that `__all__` does not list is internal."""

from vine.dependence.ranks import pseudo_observations
from vine.errors import InputError

__all__ = ["InputError", "pseudo_observations"]
