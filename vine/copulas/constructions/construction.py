"""What all constructed families share: a name that says how they are made, and their parts.

Every number of a construction is an ordinary parameter, those of its parts first. So a name is
all that a recipe, a link or a study file needs to hold.
"""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeAlias, TypeVar

import numpy as np

from vine.arrays import Floats
from vine.copulas.family import Family
from vine.copulas.parameter import Parameter
from vine.copulas.probability import Probability
from vine.copulas.tau_inversion import starting_values

Item = TypeVar("Item")
Rule: TypeAlias = tuple[Probability, Probability, Floats]

_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_TO_SUBSCRIPT = str.maketrans("0123456789", _SUBSCRIPTS)


class Construction(Family):
    """A family that is an operation on other families."""

    def __init__(self, operation: str, parts: Sequence[Family], *own: Parameter) -> None:
        self.operation, self.parts = operation, tuple(parts)
        self.name = f"{operation}({','.join(part.name for part in parts)})"
        self.parameters = _numbered([*(each for part in parts for each in part.parameters), *own])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Construction) and other.name == self.name

    __hash__ = Family.__hash__

    def split(self, values: Sequence[Item]) -> list[tuple[Item, ...]]:
        """Give the parameters of each part, and last those of the operation itself."""
        ends = np.cumsum([0, *(len(part.parameters) for part in self.parts)]).tolist()
        return [tuple(values[a:b]) for a, b in zip(ends, [*ends[1:], None], strict=True)]

    def require_copula(self, values: Sequence[Any]) -> None:
        for part, share in zip(self.parts, self.split(values), strict=False):
            part.require_copula(share)

    @abstractmethod
    def own_starts(self, tau: Floats) -> Floats:
        """Starts from those of the parts, since tabulating tau would take too long."""

    def weighted_points(self, values: tuple[float, ...], steps: int) -> Rule:
        return rule_of(self, tuple(map(float, values)), steps)

    def shapes(self, tau: Floats) -> list[tuple[Floats | float, ...]]:
        return [tuple(start.T[1:]) for start in self.own_starts(tau)]


@lru_cache(maxsize=32)
def rule_of(family: Family, values: tuple[float, ...], steps: int) -> Rule:
    """Give a member's rule for expectations. It takes a search, and tau and rho both need it."""
    return Family.weighted_points(family, values, steps)


def starts_of(part: Family, tau: Floats) -> Floats:
    """Give a part's starting values, indexed by shape, by tau and by parameter."""
    return starting_values(part, tau) if part.parameters else np.empty((1, len(tau), 0))


def with_value(starts: Floats, value: float) -> Floats:
    """Add one more parameter to every start."""
    return np.concatenate([starts, np.full((*starts.shape[:-1], 1), value)], axis=-1)


def enclosed(part: Family) -> str:
    """Give a part's title, in brackets if it is a sum."""
    is_sum = isinstance(part, Construction) and len(part.parts) > 1
    return f"[{part.title}]" if is_sum else part.title


def _numbered(parameters: Iterable[Parameter]) -> tuple[Parameter, ...]:
    """Tell equal symbols apart by a subscript."""
    plain = [replace(each, symbol=each.symbol.rstrip(_SUBSCRIPTS)) for each in parameters]
    total, seen = Counter(each.symbol for each in plain), Counter[str]()
    numbered = []
    for each in plain:
        seen[each.symbol] += 1
        number = str(seen[each.symbol]).translate(_TO_SUBSCRIPT) if total[each.symbol] > 1 else ""
        numbered.append(replace(each, symbol=each.symbol + number))
    return tuple(numbered)
