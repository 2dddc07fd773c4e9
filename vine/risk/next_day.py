"""The next day's returns: as they may come, or under stress."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from math import ceil, isfinite
from numbers import Real

import numpy as np
import pandas as pd

from vine.arrays import Floats, Seed, random_generator
from vine.errors import InputError, listing, require_count
from vine.limits import MAX_DRAWN_VALUES, MAX_DRAWS
from vine.margins.distributions import EDGE
from vine.margins.fitted import FittedMargins
from vine.models.model import Model
from vine.risk.portfolio import Portfolio, as_returns, weight_notes
from vine.risk.scenarios import Scenarios
from vine.risk.settings import checked_weights, require_level
from vine.samples import fingerprint
from vine.selection.auto import AutoVine
from vine.selection.recipe import Fit
from vine.wording import number, percent


def next_day(
    margins: FittedMargins,
    fit: Fit,
    weights: Mapping[str, float] | None = None,
    *,
    draws: int = 10_000,
    seed: Seed = 1,
    given: Mapping[str, float] | None = None,
    worst: Mapping[str, float] | None = None,
) -> Scenarios:
    """Draw the returns of the day after the margins' sample, from a fit to their uniforms.

    `given={"JPM": -0.10}` fixes the returns of any assets. `worst={"JPM": 0.01}` puts one asset
    into the worst 1% of its outcomes instead. Either way, the others are drawn exactly from their
    conditional distribution. Without `weights`, all assets have the same.
    """
    _require_match(margins, fit)
    names = list(margins.names)
    holdings = Portfolio.of(names, checked_weights(() if weights is None else weights))
    draws = require_count(
        "The number of draws", draws, most=min(MAX_DRAWS, MAX_DRAWN_VALUES // len(names))
    )
    random = random_generator(seed)
    fixed = _conditions(margins, _by_name(given), _by_name(worst), random.random(draws))
    model, notes = _suited(fit, margins, tuple(fixed))
    u = model.sample(draws, random, fixed)
    mean, volatility = (part.to_numpy() for part in margins.forecast())
    values = holdings.asset_returns(mean, volatility, margins.quantiles(u))
    returns = pd.DataFrame(values, columns=names)
    for name, value in _by_name(given).items():
        returns[name] = float(value)
    notes += _rarity(margins, fixed) + weight_notes(holdings.weights)
    return Scenarios(returns, holdings, (*notes, *margins.notes))


def first_shock(margins: FittedMargins, name: str) -> float:
    """Give a fall to begin a stress test with: 10%, or as much as is plausible for the asset."""
    one_in = 100_000 if margins.margin(name).distribution else len(margins.observations) / 2
    (plausible,) = _next_quantiles(margins, name, [1 / one_in])
    return max(ceil(1000 * plausible) / 1000, -0.1)


def _next_quantiles(margins: FittedMargins, name: str, shares: list[float]) -> Floats:
    mean, volatility = (part[name].to_numpy() for part in margins.forecast())
    return np.asarray(mean + volatility * margins.distribution(name).quantile(np.array(shares)))


def _require_match(margins: FittedMargins, fit: Fit) -> None:
    if not isinstance(margins, FittedMargins) or not isinstance(fit, Fit):
        raise InputError("The next day needs fitted margins, and then a copula fitted to them.")
    as_returns(margins.observations)
    if fit.fingerprint != fingerprint(margins.uniforms):
        raise InputError("The copula was fitted to other data than these margins' uniforms.")


def _by_name(stress: Mapping[str, float] | None) -> dict[str, float]:
    if stress is not None and not hasattr(stress, "items"):
        raise InputError("A stress is given as numbers by name, such as {'JPM': -0.1}.")
    return {} if stress is None else dict(stress.items())


def _conditions(
    margins: FittedMargins, given: dict[str, float], worst: dict[str, float], random: Floats
) -> dict[str, float | Floats]:
    """Turn the stress into uniforms."""
    if worst and len(worst) + len(given) > 1:
        raise InputError(
            "A stress is either one asset in its tail, or any assets at fixed returns."
        )
    if len(given) >= len(margins.names):
        raise InputError("Every asset's return is fixed, so leave at least one to be drawn.")
    for name in worst:
        margins.margin(name)
    tails = {name: require_level(level) * (1 - random) for name, level in worst.items()}
    return tails | {name: _uniform_of(margins, name, value) for name, value in given.items()}


def _uniform_of(margins: FittedMargins, name: str, value: object) -> float:
    if not isinstance(value, Real) or not isfinite(value) or float(value) < -1:
        raise InputError(f"A return is a fraction, such as -0.1 for a fall of 10%, not {value!r}.")
    reach = EDGE if margins.margin(name).distribution else 1 / (len(margins.observations) + 1)
    low, high = _next_quantiles(margins, name, [reach, 1 - reach])
    if not low <= value <= high:
        raise InputError(
            f"The margin of {name} reaches from {percent(max(low, -1), 1)} to {percent(high, 1)}, "
            f"so a return of {percent(float(value))} needs one with heavier tails, such as GARCH "
            "with t innovations."
        )
    mean, volatility = (part[name].to_numpy() for part in margins.forecast())
    return float(margins.distribution(name).cdf((value - mean) / volatility)[0])


def _rarity(margins: FittedMargins, fixed: dict[str, float | Floats]) -> list[str]:
    """Warn of each stress that lies beyond anything that the copula was fitted to."""
    rows = len(margins.observations)
    days = {name: 1 / float(np.max(np.minimum(u, 1 - u))) for name, u in fixed.items()}
    return [
        f"By its margin, {name} moves this far on about one day in {float(f'{one_in:.2g}'):,.0f}. "
        f"The data have {rows:,}, so the result rests on the shape of the model's tails."
        for name, one_in in days.items()
        if one_in > 2 * rows
    ]


def _suited(fit: Fit, margins: FittedMargins, names: tuple[str, ...]) -> tuple[Model, list[str]]:
    """Give a model that can be conditioned on these assets, with a note if it is a new one."""
    with suppress(InputError):
        fit.model.sample(1, 0, dict.fromkeys(names, 0.5))
        return fit.model, []
    recipe = fit.recipe
    if not isinstance(recipe, AutoVine):
        recipe = AutoVine(pairs=getattr(recipe, "pairs", AutoVine().pairs))
    suited = replace(recipe, kind="r", first=names).fit(margins.uniforms)
    note = (
        f"The model cannot be conditioned exactly on {listing(names)} together, so an R-vine that "
        f"can was selected in its place. Its AIC is {number(suited.aic, 1)}, against "
        f"{number(fit.aic, 1)}."
    )
    return suited.model, [note]
