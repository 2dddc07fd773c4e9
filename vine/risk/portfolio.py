"""A portfolio: which returns are modelled, and how they add up."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from vine.arrays import Floats, Table
from vine.errors import InputError, listing
from vine.samples import as_frame
from vine.wording import number


@dataclass(frozen=True)
class Portfolio:
    """A weight for each column of the returns, restored every day."""

    names: tuple[str, ...]
    weights: tuple[float, ...]
    log_returns: bool = False

    @classmethod
    def of(
        cls,
        names: list[str],
        weights: tuple[tuple[str, float], ...] = (),
        index: str | None = None,
        log_returns: bool = False,
    ) -> "Portfolio":
        """Give the portfolio of these weights, or of equal ones on all columns but the index."""
        given = dict(weights)
        unknown = [name for name in (*given, index) if name is not None and name not in names]
        if unknown:
            raise InputError(f"There is no column {listing(unknown, 'or')}, only {listing(names)}.")
        if not given:
            assets = [name for name in names if name != index]
            given = {name: 1 / len(assets) for name in assets}
        return cls(tuple(names), tuple(given.get(name, 0.0) for name in names), log_returns)

    def modelled(self, returns: pd.DataFrame) -> pd.DataFrame:
        """Turn simple returns into those that the margins describe."""
        if not self.log_returns:
            return returns
        if (returns <= -1).any(axis=None):
            raise InputError("A loss of 100% has no log return, so use simple returns.")
        return pd.DataFrame(np.log1p(returns.to_numpy()), returns.index, returns.columns)

    def asset_returns(self, mean: Floats, volatility: Floats, residuals: Floats) -> Floats:
        """Give one row of returns for each row of residuals."""
        returns = mean + volatility * residuals
        # A t distribution has no lower end, but an asset can lose no more than its price.
        return returns if self.log_returns else np.maximum(returns, -1.0, out=returns)

    def total(self, returns: Floats) -> Floats:
        """Give the portfolio's return for each row of the assets' returns."""
        # Column by column, a row's sum cannot depend on the other rows or on the number of threads.
        total = np.zeros(len(returns))
        for weight, column in zip(self.weights, returns.T, strict=True):
            total += weight * column
        return total


def weight_notes(weights: Iterable[float]) -> list[str]:
    """Point out weights that do not add up to one, such as percentages."""
    listed = list(weights)
    if not listed or abs(sum(listed) - 1) < 1e-3:
        return []
    return [f"The weights add up to {number(sum(listed))}, and are used as they are."]


def as_returns(data: Table) -> pd.DataFrame:
    """Give simple returns as fractions, and refuse what looks like percent or like prices."""
    frame = as_frame(data)
    if frame.shape[1] < 2:
        raise InputError(f"A portfolio needs at least two assets, not {frame.shape[1]}.")
    lowest = frame.min()
    if lowest.min() < -1:
        raise InputError(
            f"Returns are fractions, but {lowest.idxmin()} has one of {lowest.min():.3g}, "
            "a loss of more than everything, so divide by 100 if they are in percent."
        )
    if (lowest > 0).all():
        raise InputError("No value is a loss, so these look like prices rather than returns.")
    if isinstance(frame.index, pd.DatetimeIndex) and not frame.index.is_monotonic_increasing:
        raise InputError("The returns must be sorted by date, oldest first.")
    return frame
