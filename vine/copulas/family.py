"""What a family of pair copulas supplies, and what it gets for free.

A family holds unrotated mathematics only. Its methods take `Probability` arrays and then one
array for each parameter, and all of them broadcast: a fit passes a block of edges as rows, with
one parameter value a row.
"""

from abc import ABC, abstractmethod
from typing import Any, NamedTuple, TypeVar

import numpy as np

from vine.arrays import Floats, Ints
from vine.copulas.numerics import integrate, solve_increasing, unit_rule
from vine.copulas.parameter import Parameter
from vine.copulas.probability import MAX_LOG_ODDS, Probability

ROTATIONS = (0, 90, 180, 270)

Value = TypeVar("Value")


class TailDependence(NamedTuple):
    """The limit of P(both in a corner's square) / P(one in its strip), in each corner.

    `upper_left` is a low first variable with a high second one.
    """

    lower: float = 0.0
    upper: float = 0.0
    upper_left: float = 0.0
    lower_right: float = 0.0


class Family(ABC):
    """A family of pair copulas. Tau rises or falls steadily with its first parameter.

    The `*args` below stand for the family's parameters, which a subclass spells out.
    """

    name: str
    title: str
    parameters: tuple[Parameter, ...] = ()
    # True if every rotation of a member is again a member, so that selection need try none.
    closed_under_rotation = False

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"<{self.title} family>"

    @property
    def n_parameters(self) -> float:
        """What AIC and BIC charge for a member."""
        return len(self.parameters)

    @abstractmethod
    def cdf(self, u: Probability, v: Probability, *args: Any, **kwargs: Any) -> Floats:
        """C(u, v)."""

    @abstractmethod
    def logpdf(self, u: Probability, v: Probability, *args: Any, **kwargs: Any) -> Floats:
        """ln c(u, v)."""

    @abstractmethod
    def h1(self, u: Probability, v: Probability, *args: Any, **kwargs: Any) -> Probability:
        """∂C/∂u, which is P(V ≤ v | U = u)."""

    def tail_dependence(self, *args: Any, **kwargs: Any) -> TailDependence:
        """The four coefficients, for one float a parameter. By default there is none."""
        return TailDependence()

    def swapped(self, parameters: tuple[Value, ...]) -> tuple["Family", tuple[Value, ...]]:
        """The member that is C(v, u). By default the family is exchangeable."""
        return self, parameters

    def shapes(self, tau: Floats) -> list[tuple[Floats | float, ...]]:
        """Typical values of all parameters but the first, with which this tau can be reached.

        A fit starts from the best of them. A family of one parameter has nothing to add.
        """
        return [()]

    def fitted_to(self, u: Probability, v: Probability) -> "Family":
        """For a family without parameters, the member that describes this one sample."""
        return self

    def h1_inverse(self, u: Probability, p: Probability, *args: Any, **kwargs: Any) -> Probability:
        """The v with h1(u, v) = p. Found on the log-odds scale, where h1 is nearly a line."""
        shape = np.broadcast_shapes(u.odds.shape, p.odds.shape)
        given = Probability.from_odds(np.broadcast_to(u.odds, shape).ravel())
        target = np.broadcast_to(np.log(p.odds), shape).ravel()

        def miss_and_slope(log_odds: Floats, places: Ints) -> tuple[Floats, Floats]:
            at, v = given[places], Probability.from_odds(np.exp(log_odds))
            h = self.h1(at, v, *args)
            stretch = v.value * v.complement / (h.value * h.complement)
            return np.log(h.odds) - target[places], np.exp(self.logpdf(at, v, *args)) * stretch

        root = solve_increasing(miss_and_slope, target, -MAX_LOG_ODDS, MAX_LOG_ODDS)
        return Probability.from_odds(np.exp(root).reshape(shape))

    def tau(self, *args: Any, **kwargs: Any) -> Floats:
        """Kendall's tau, 4 E[C(U, V)] − 1."""

        def one(*values: float) -> float:
            u, v, weights = self._weighted_points(values)
            return float(4 * (self.cdf(u, v, *map(np.asarray, values)) * weights).sum() - 1)

        return np.asarray(np.vectorize(one)(*args) if args else one(), dtype=float)

    def rho(self, *args: Any, **kwargs: Any) -> float:
        """Spearman's rho, 12 E[UV] − 3, for one float a parameter."""
        u, v, weights = self._weighted_points(args)
        return float(12 * ((u.value - 0.5) * (v.value - 0.5) * weights).sum())

    def _weighted_points(
        self, values: tuple[float, ...]
    ) -> tuple[Probability, Probability, Floats]:
        """Give a rule for expectations. It follows the copula's mass, however narrow that is."""
        nodes, weights = unit_rule(16)
        u = nodes[:, None]
        v = self.h1_inverse(u, nodes[None, :], *map(np.asarray, values))
        return u, v, np.outer(weights, weights)


class Archimedean(Family):
    """A family with C(u, v) = φ⁻¹(φ(u) + φ(v)) for a generator φ."""

    @abstractmethod
    def generator_ratio(self, t: Probability, *args: Any, **kwargs: Any) -> Floats:
        """φ(t) / φ′(t), also called the λ-function. Kendall's function is t less this."""

    def tau(self, *args: Any, **kwargs: Any) -> Floats:
        """Kendall's tau, 1 + 4 ∫ φ/φ′."""
        return 1 + 4 * integrate(self.generator_ratio, *args)
