"""How to get from each series to uniforms."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import pandas as pd

from vine.arrays import Floats, Table
from vine.data.dataset import Dataset
from vine.errors import InputError, require_choice, require_count
from vine.limits import MIN_ROWS
from vine.margins.distributions import INNOVATIONS, Uniform
from vine.margins.dynamics import MAX_MEAN_DAYS
from vine.margins.fitted import FittedMargins
from vine.margins.garch import MEANS, VOLATILITIES, Garch
from vine.margins.parametric import DISTRIBUTIONS
from vine.margins.series import Margin
from vine.progress import Progress, Steps, finish
from vine.samples import as_frame, as_uniforms, require_variation

METHODS = {
    "garch": "GARCH",
    "ranks": "Ranks",
    "parametric": "Parametric distributions",
    "none": "Already uniform",
}
AUTO = "auto"
MAX_ORDER = 3
# Below this, GARCH is not the default, though it can still be chosen.
_ROWS_FOR_GARCH = 100


@dataclass(frozen=True)
class MarginRecipe:
    """A method for the margins, and its options. "auto" lets AIC choose, series by series.

    method:       "garch", "ranks", "parametric", or "none" for data that are uniform already
    mean:         "constant", "ar1", "trailing" (over `mean_days`) or "auto"
    volatility:   "garch" or "gjr", of order (p, q); "auto" tries both, at every order up to that
    innovations:  "normal", "t", "skewed-t" or "auto"
    uniforms:     of GARCH residuals, from their "ranks" or from the "fitted" distribution
    distribution: for the parametric method, a name such as "gamma", or "auto"
    exceptions:   other recipes for some series, by name; they apply where the data have that name
    """

    method: str = "garch"
    mean: str = "constant"
    volatility: str = "garch"
    p: int = 1
    q: int = 1
    innovations: str = "t"
    mean_days: int = 100
    uniforms: str = "ranks"
    distribution: str = AUTO
    exceptions: tuple[tuple[str, "MarginRecipe"], ...] = ()

    def __post_init__(self) -> None:
        require_choice("The margins", self.method, METHODS)
        require_choice("The mean", self.mean, [*MEANS, AUTO])
        require_choice("The volatility", self.volatility, [*VOLATILITIES, AUTO])
        require_choice("The innovations", self.innovations, [*INNOVATIONS, AUTO])
        require_choice("The source of uniforms", self.uniforms, ["ranks", "fitted"])
        require_choice("The distribution", self.distribution, [*DISTRIBUTIONS, AUTO])
        require_count("The order p", self.p, most=MAX_ORDER)
        require_count("The order q", self.q, least=0, most=MAX_ORDER)
        require_count(
            "The length of the trailing mean", self.mean_days, least=2, most=MAX_MEAN_DAYS
        )
        object.__setattr__(self, "exceptions", _checked_exceptions(self.exceptions))

    @property
    def title(self) -> str:
        """The recipe in a few words."""
        title = METHODS[self.method]
        if self.method == "garch":
            models = self._garch_models()
            title = models[0].title if len(models) == 1 else "GARCH, chosen by AIC"
        return f"{title}, with exceptions" if self.exceptions else title

    def for_series(self, name: str) -> "MarginRecipe":
        """Give the recipe that applies to one series."""
        return dict(self.exceptions).get(name) or replace(self, exceptions=())

    def changed(self, name: str | None, **changes: Any) -> "MarginRecipe":
        """Change some fields: for one series, or with None for all that are no exception."""
        if name is None:
            return replace(self, **changes)
        own = dict(self.exceptions) | {name: replace(self.for_series(name), **changes)}
        common = replace(self, exceptions=())
        return replace(self, exceptions=tuple(pair for pair in own.items() if pair[1] != common))

    def fit(self, observations: Table) -> FittedMargins:
        """Fit a margin to each column. Time series come oldest row first."""
        return finish(self.steps(observations))

    def steps(self, observations: Table) -> Steps[FittedMargins]:
        """Fit the margins, series by series."""
        frame = self._checked(observations)
        margins = []
        for done, name in enumerate(frame.columns):
            yield Progress(done, frame.shape[1], f"Fitting the margin of {name}")
            recipe = self.for_series(name)
            if recipe.method == "none":
                as_uniforms(frame[[name]])
            margins.append(recipe._fit_series(frame[name].to_numpy()))
        return FittedMargins(frame, tuple(margins))

    def _checked(self, observations: Table) -> pd.DataFrame:
        frame = as_frame(observations)
        if len(frame) < MIN_ROWS:
            raise InputError(
                f"A fit needs at least {MIN_ROWS} rows, but the data have {len(frame)}."
            )
        require_variation(frame)
        return frame

    def _fit_series(self, x: Floats) -> Margin:
        if self.method == "garch":
            best = _best([model.fit(x) for model in self._garch_models()])
            return replace(best, by_ranks=self.uniforms == "ranks" or bool(best.failure))
        if self.method == "parametric":
            return _best(
                [DISTRIBUTIONS[key].fit(x) for key in _options(self.distribution, DISTRIBUTIONS)]
            )
        if self.method == "none":
            return Margin(METHODS["none"], None, Uniform(), by_ranks=False)
        return Margin(METHODS["ranks"])

    def _garch_models(self) -> list[Garch]:
        orders = [(self.p, self.q)]
        if self.volatility == AUTO:
            orders = list(product(range(1, self.p + 1), range(min(self.q, 1), self.q + 1)))
        choices = product(
            _options(self.mean, MEANS),
            _options(self.volatility, VOLATILITIES),
            orders,
            _options(self.innovations, INNOVATIONS),
        )
        return [Garch(mean, kind, p, q, law, self.mean_days) for mean, kind, (p, q), law in choices]


def default_margins(dataset: Dataset) -> MarginRecipe:
    """Give the recipe that suits a kind of data."""
    if dataset.kind == "uniforms":
        return MarginRecipe("none")
    if dataset.kind == "measurements" or len(dataset.observations()) < _ROWS_FOR_GARCH:
        return MarginRecipe("ranks")
    return MarginRecipe("garch")


def _checked_exceptions(exceptions: Any) -> tuple[tuple[str, MarginRecipe], ...]:
    try:
        named = {str(name): own for name, own in dict(exceptions).items()}
        sound = all(isinstance(own, MarginRecipe) and not own.exceptions for own in named.values())
    except (TypeError, ValueError):
        sound = False
    if not sound:
        raise InputError("Exceptions map names to MarginRecipes without exceptions of their own.")
    return tuple(named.items())


def _options(choice: str, every: Mapping[str, object]) -> list[str]:
    return list(every) if choice == AUTO else [choice]


def _best(candidates: list[Margin]) -> Margin:
    ranked = sorted((each for each in candidates if not each.failure), key=lambda each: each.aic)
    if not ranked:
        return candidates[0]
    return replace(ranked[0], ranking=tuple((each.title, each.aic) for each in ranked))
