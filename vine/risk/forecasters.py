"""The ways to forecast VaR and ES. Each yields one forecast for every day of a window."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, count, repeat
from typing import TypeAlias

import numpy as np
import pandas as pd

from vine.arrays import Floats
from vine.margins.distributions import Distribution, Innovation
from vine.margins.fitted import FittedMargins
from vine.models.model import Model
from vine.risk.measures import var_and_es
from vine.risk.window import Estimates, Window

# Each item has VaR in its first row and ES in its second, with a column for each level.
Forecasts: TypeAlias = Iterator[Floats]

_DRAWS_AT_A_TIME = 20_000


def copula_forecasts(estimates: Estimates, margins: FittedMargins, model: Model) -> Forecasts:
    """Draw residuals from a copula, and scale them by each day's mean and volatility."""
    settings = estimates.window.settings

    def draw(first_day: int, days: int) -> list[Floats]:
        u = model.inverse_rosenblatt(estimates.random_numbers(first_day, days))
        return np.split(margins.quantiles(u), days)

    residuals: Iterable[Floats]
    if settings.redraw:
        days = max(min(_DRAWS_AT_A_TIME // settings.draws, estimates.window.days), 1)
        residuals = chain.from_iterable(draw(day, days) for day in count(0, days))
    else:
        residuals = repeat(draw(0, 1)[0])
    yield from _simulate(estimates.window, margins, residuals)


def filtered_historical(estimates: Estimates) -> Forecasts:
    """Replay each past day's GARCH residuals, all assets together, at today's volatility."""
    margins = estimates.garch_margins()
    yield from _simulate(estimates.window, margins, repeat(margins.residuals.to_numpy()))


def historical(estimates: Estimates) -> Forecasts:
    """Take the portfolio's past returns as they came."""
    for day in range(estimates.window.days):
        yield var_and_es(estimates.portfolio_history(day), estimates.window.settings.levels)


def variance_covariance(estimates: Estimates) -> Forecasts:
    """Take the normal law with mean w'μ and variance w'Σw, those of the past portfolio returns."""
    normal = _risk_of(Innovation("normal"), estimates.window.settings.levels)
    for day in range(estimates.window.days):
        history = estimates.portfolio_history(day)
        yield history.std(ddof=1) * normal - history.mean()


def portfolio_garch(estimates: Estimates) -> Forecasts:
    """Fit one GARCH model to the portfolio's own returns."""
    yield from _univariate(estimates, "The portfolio", estimates.portfolio_returns)


def index_garch(estimates: Estimates) -> Forecasts:
    """Map the portfolio onto the index by its beta, and fit one GARCH model to that position."""
    window, size = estimates.window, len(estimates.window.past)
    name = str(window.settings.index)
    index = np.concatenate([window.past[name].to_numpy(), window.later[name].to_numpy()])
    centred = index[:size] - index[:size].mean()
    beta = np.sum(centred * estimates.portfolio_returns[:size]) / (np.sum(centred**2) or 1.0)
    yield from _univariate(estimates, name, beta * index)


@dataclass(frozen=True)
class Baseline:
    """A way to forecast that needs no copula."""

    title: str
    forecasts: Callable[[Estimates], Forecasts]


BASELINES = {
    "variance-covariance": Baseline("Variance-covariance", variance_covariance),
    "historical": Baseline("Historical simulation", historical),
    "filtered-historical": Baseline("Filtered historical simulation", filtered_historical),
    "portfolio-garch": Baseline("GARCH on the portfolio", portfolio_garch),
    "index-garch": Baseline("GARCH on the index", index_garch),
}


def _simulate(window: Window, margins: FittedMargins, residuals: Iterable[Floats]) -> Forecasts:
    means, volatilities = (part.to_numpy() for part in margins.forecast(window.later))
    for mean, volatility, draws in zip(means, volatilities, residuals, strict=False):
        returns = window.portfolio.asset_returns(mean, volatility, draws)
        yield var_and_es(window.portfolio.total(returns), window.settings.levels)


def _univariate(estimates: Estimates, name: str, series: Floats) -> Forecasts:
    size = len(estimates.window.past)
    margins = replace(estimates.garch_recipe, exceptions=()).fit(
        pd.DataFrame({name: series[:size]})
    )
    estimates.notes += margins.notes
    risk = _risk_of(margins.distribution(name), estimates.window.settings.levels)
    means, volatilities = margins.forecast(pd.DataFrame({name: series[size:]}))
    for mean, volatility in zip(means[name], volatilities[name], strict=True):
        yield volatility * risk - mean


def _risk_of(law: Distribution, levels: tuple[float, ...]) -> Floats:
    return -np.array([law.quantile(np.array(levels)), [law.tail_mean(level) for level in levels]])
