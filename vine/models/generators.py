"""Archimedean generators for any dimension: C(u) = ψ(φ(u₁) + … + φ(u_d)) with ψ = φ⁻¹.

The density needs the d-th derivative of ψ. The textbook sums for it alternate in sign, and have
no digit left at 50 variables. Here each derivative is a polynomial whose coefficients are all
positive, by a recursion from the one before, and everything stays on the log scale.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from typing import ClassVar, cast

import numpy as np

from vine.arrays import Floats
from vine.copulas.family import Archimedean
from vine.copulas.logspace import inverse_cloglog, log1m_exp, log_add, softplus
from vine.copulas.parameter import Parameter
from vine.copulas.probability import Probability
from vine.copulas.registry import FAMILIES
from vine.errors import InputError


@dataclass(frozen=True)
class Generator(ABC):
    """A completely monotone ψ, which is the Laplace transform of a positive frailty."""

    theta: float
    family: ClassVar[str]
    parameter: ClassVar[Parameter]

    def __post_init__(self) -> None:
        theta: object = self.theta
        if not isinstance(theta, Real) or not self.parameter.allows(float(theta)):
            raise InputError(
                f"In any dimension, the {self.family} copula needs θ in "
                f"{self.parameter.interval}, not {theta!r}."
            )
        object.__setattr__(self, "theta", float(theta))

    @property
    def _pairs(self) -> Archimedean:
        return cast("Archimedean", FAMILIES[self.family])

    def log_phi(self, u: Probability) -> Floats:
        """ln φ(u)."""
        return self._pairs.log_generator(u, np.asarray(self.theta))

    def psi(self, log_t: Floats) -> Probability:
        """ψ(t), from ln t."""
        return self._pairs.inverse_generator(log_t, np.asarray(self.theta))

    @abstractmethod
    def log_derivative(self, log_t: Floats, order: int) -> Floats:
        """ln (−1)ᵏ ψ⁽ᵏ⁾(t) from ln t, for an order k of at least 1."""


@dataclass(frozen=True)
class ClaytonGenerator(Generator):
    """ψ(t) = (1 + θt)^(−1/θ)."""

    family = "clayton"
    parameter = Parameter("θ", "(0, 10000]", search=(1e-6, 400))

    def log_derivative(self, log_t: Floats, order: int) -> Floats:
        factor = float(np.log1p(self.theta * np.arange(order)).sum())
        return factor - (1 / self.theta + order) * softplus(log_t + np.log(self.theta))


@dataclass(frozen=True)
class GumbelGenerator(Generator):
    """ψ(t) = exp(−x) with x = t^(1/θ). The k-th derivative is ψ t⁻ᵏ times a polynomial in x."""

    family = "gumbel"
    parameter = Parameter("θ", "[1, 10000]", search=(1, 200))

    def log_derivative(self, log_t: Floats, order: int) -> Floats:
        log_x = log_t / self.theta
        polynomial = _log_polynomial(_gumbel_coefficients(1 / self.theta, order), log_x)
        return polynomial - np.exp(log_x) - order * log_t


@dataclass(frozen=True)
class FrankGenerator(Generator):
    """ψ(t) = −ln(1 − z)/θ with z = (1 − e^−θ) e^−t. Derivatives are polynomials in z/(1 − z)."""

    family = "frank"
    parameter = Parameter("θ", "(0, 500]", search=(1e-6, 400))

    def log_derivative(self, log_t: Floats, order: int) -> Floats:
        polynomial = _log_polynomial(_odds_coefficients(0.0, order), self._log_odds(log_t))
        return polynomial - float(np.log(self.theta))

    def _log_odds(self, log_t: Floats) -> Floats:
        t = np.exp(log_t)
        log_z = log1m_exp(np.asarray(-self.theta)) - t
        return log_z - log_add(inverse_cloglog(log_t), -t - self.theta)


@dataclass(frozen=True)
class JoeGenerator(Generator):
    """ψ(t) = 1 − (1 − e^−t)^(1/θ). Derivatives are 1 − ψ times a polynomial in 1/(eᵗ − 1)."""

    family = "joe"
    parameter = Parameter("θ", "[1, 10000]", search=(1, 400))

    def log_derivative(self, log_t: Floats, order: int) -> Floats:
        power, log_rest = 1 / self.theta, inverse_cloglog(log_t)
        polynomial = _log_polynomial(_odds_coefficients(power, order), -np.exp(log_t) - log_rest)
        return float(np.log(power)) + power * log_rest + polynomial


GENERATORS: dict[str, type[Generator]] = {
    kind.family: kind for kind in (ClaytonGenerator, GumbelGenerator, FrankGenerator, JoeGenerator)
}


def _log_polynomial(log_coefficients: Floats, log_x: Floats) -> Floats:
    """ln(a₁x + a₂x² + …), with the largest term taken out of the sum."""
    terms = [each + power * log_x for power, each in enumerate(log_coefficients, 1)]
    largest: Floats = np.maximum.reduce(terms)
    total: Floats = np.add.reduce([np.exp(term - largest) for term in terms])
    return largest + np.log(total)


def _odds_coefficients(shift: float, order: int) -> Floats:
    """Give ln aⱼ of Pₖ, where P₁ = y and Pₖ₊₁ = y(1 + y)Pₖ′ − shift · y Pₖ."""
    return _last_row(order, 0.0, (0.0, 1.0), (-shift, 1.0))


def _gumbel_coefficients(power: float, order: int) -> Floats:
    """Give ln aⱼ of Pₖ, where P₁ = αx and Pₖ₊₁ = (k + αx)Pₖ − αx Pₖ′, with α = `power`."""
    return _last_row(order, float(np.log(power)), (1.0, -power), (power, 0.0))


@lru_cache(maxsize=256)
def _last_row(
    order: int, first: float, stay: tuple[float, float], rise: tuple[float, float]
) -> Floats:
    """Run a recursion in which aⱼ of row k goes to aⱼ and to aⱼ₊₁ of the next row.

    The two weights are stay[0]·k + stay[1]·j and rise[0] + rise[1]·j.
    """
    row = np.array([first])
    for k in range(1, order):
        j = np.arange(1, k + 1)
        with np.errstate(divide="ignore"):
            staying = row + np.log(stay[0] * k + stay[1] * j)
            rising = row + np.log(rise[0] + rise[1] * j)
        row = np.logaddexp(np.append(staying, -np.inf), np.append(-np.inf, rising))
    return row
