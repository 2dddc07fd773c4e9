"""Fitting every allowed family and rotation to a pair, and ranking them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from vine.copulas.block import PairBlock
from vine.copulas.criteria import CRITERIA, Criterion, Scored
from vine.copulas.estimation import METHODS, Method, estimate
from vine.copulas.family import ROTATIONS, Family
from vine.copulas.pair import PairCopula
from vine.copulas.probability import Probability
from vine.copulas.registry import FAMILIES, FAMILY_SETS, family_named, family_names
from vine.copulas.rotation import tau_sign
from vine.copulas.tau_inversion import tau_range
from vine.dependence.kendall import independence_test_of_tau, kendall_tau
from vine.errors import InputError, require_choice
from vine.samples import as_uniforms
from vine.threads import in_parallel

# A family's cost is its number of parameters, squared. The core families together cost 9.
_COST_WORTH_THREADS = 20


@dataclass(frozen=True)
class PairSettings:
    """How the copula of each pair is chosen.

    `families` also takes a set's name. With an `independence_level`, a pair whose tau is not
    significant at that level gets the independence copula.
    """

    families: tuple[str, ...] = FAMILY_SETS["core"]
    rotations: tuple[int, ...] = ROTATIONS
    criterion: Criterion = "aic"
    method: Method = "mle"
    independence_level: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "families", family_names(self.families))
        object.__setattr__(self, "rotations", rotation_set(self.rotations))
        require_choice("The criterion", self.criterion, CRITERIA)
        require_choice("The method", self.method, METHODS)
        for family in map(family_named, self.families if self.method == "itau" else ()):
            if not family.has_quick_tau:
                raise InputError(f"The {family.title} copula is fitted by maximum likelihood only.")
        level: object = self.independence_level
        if level is not None and not (isinstance(level, Real) and 0 < float(level) < 1):
            raise InputError(f"The independence test needs a level between 0 and 1, not {level!r}.")


@dataclass(frozen=True)
class PairFit(Scored):
    """One candidate copula with its log-likelihood on a pair."""

    copula: PairCopula
    loglik: float
    n_observations: int

    @property
    def n_parameters(self) -> float:
        return self.copula.n_parameters


def rank_families(u: ArrayLike, v: ArrayLike, settings: PairSettings) -> tuple[PairFit, ...]:
    """Fit every allowed candidate to one pair, and give them with the chosen one first."""
    tau = kendall_tau(u, v)
    first, second = as_uniforms(np.column_stack([u, v])).to_numpy().T
    block = PairBlock(Probability.of(first[None]), Probability.of(second[None]), np.array([tau]))
    return rank_block(block, settings)[0]


def rank_block(
    block: PairBlock, settings: PairSettings, pinned: Sequence[float | None] = ()
) -> list[tuple[PairFit, ...]]:
    """Give the ranking of every row. `pinned` is for settings with a single family."""
    # Families that try the same rotations share the turned data, and so its logarithms.
    turned = {tuple((row, 0) for row in range(len(block))): block}

    def fit_family(family: Family) -> list[tuple[int, PairFit]]:
        trials = tuple(_trials(family, block, settings.rotations, try_all=bool(pinned)))
        if trials not in turned:
            turned[trials] = block.unrotated(*zip(*trials, strict=True))
        members = _fitted_members(family, turned[trials], settings.method, pinned)
        return [
            (row, PairFit(PairCopula(member, parameters, rotation), loglik, block.n_observations))
            for (row, rotation), (member, parameters, loglik) in zip(trials, members, strict=True)
        ]

    families = list(map(family_named, settings.families))
    slow_first = sorted(families, key=lambda family: -len(family.parameters))
    # Cheap families spend their time in many short calls, between which threads only queue.
    cost = sum(len(family.parameters) ** 2 for family in families) / _COST_WORTH_THREADS
    fits = in_parallel(fit_family, slow_first, int(cost * block.u.odds.size))
    by_family = dict(zip(slow_first, fits, strict=True))
    candidates: list[list[PairFit]] = [[] for _ in range(len(block))]
    for row, fit in chain.from_iterable(by_family[family] for family in families):
        candidates[row].append(fit)
    return [_ranked(fits, tau, settings) for fits, tau in zip(candidates, block.tau, strict=True)]


def _trials(
    family: Family, block: PairBlock, allowed: Sequence[int], try_all: bool
) -> Iterator[tuple[int, int]]:
    """Yield each row with the rotations that can give its tau's sign, or all if none can."""
    if family.closed_under_rotation:
        yield from ((row, 0) for row in range(len(block)))
        return
    weakest, strongest = tau_range(family)
    reaches = {1: strongest > 1e-3, -1: weakest < -1e-3}
    for row, tau in enumerate(block.tau):
        sign = -1 if tau < 0 else 1
        matching = [each for each in allowed if try_all or reaches[sign * tau_sign(each)]]
        yield from ((row, rotation) for rotation in matching or allowed)


def _fitted_members(
    family: Family, block: PairBlock, method: Method, pinned: Sequence[float | None]
) -> Iterator[tuple[Family, tuple[float, ...], float]]:
    if family.parameters:
        parameters, logliks = estimate(family, block, method, pinned)
        for values, loglik in zip(parameters.tolist(), logliks.tolist(), strict=True):
            yield family, tuple(values), loglik
        return
    for row in range(len(block)):
        u, v = block.u[row], block.v[row]
        member = family.fitted_to(u, v)
        yield member, (), float(member.logpdf(u, v).sum())


def _ranked(fits: list[PairFit], tau: float, settings: PairSettings) -> tuple[PairFit, ...]:
    fits.sort(key=lambda fit: fit.score(settings.criterion))
    rows, level = fits[0].n_observations, settings.independence_level
    if level is not None and independence_test_of_tau(tau, rows).p_value >= level:
        independence = PairCopula(FAMILIES["independence"])
        return (PairFit(independence, 0.0, rows), *(f for f in fits if f.copula != independence))
    return tuple(fits)


def rotation_set(rotations: object) -> tuple[int, ...]:
    """Check one rotation or several, and give each once, in rising order."""
    wanted = list(rotations) if isinstance(rotations, Iterable) else [rotations]
    for rotation in wanted:
        require_choice("A rotation", rotation, ROTATIONS)
    if not wanted:
        raise InputError("Choose at least one rotation.")
    return tuple(rotation for rotation in ROTATIONS if rotation in wanted)


def require_settings(pairs: object) -> None:
    """Refuse anything but `PairSettings` as a recipe's `pairs`."""
    if not isinstance(pairs, PairSettings):
        raise InputError(f"A recipe's pairs must be PairSettings(...), not {pairs!r}.")
