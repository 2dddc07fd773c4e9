"""GARCH models of one series, estimated by `arch`, with a stated fallback where that fails."""

from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from vine.arrays import Floats
from vine.blas import one_blas_thread
from vine.margins.distributions import INNOVATIONS, Innovation, arch_distribution
from vine.margins.dynamics import Dynamics, Mean, Variance
from vine.margins.series import Margin

MEANS = {"constant": "constant mean", "ar1": "AR(1) mean", "trailing": "trailing mean"}
VOLATILITIES = {"garch": "GARCH", "gjr": "GJR"}
FEWEST_ROWS = 50
RELIABLE_ROWS = 250
FALLBACK = "a GARCH(1,1) with α fixed at 0.06 and β at 0.93, and the ranks of its residuals"

_STALE_RUN = 10
# From here on, whether the variance collapses to zero would depend on the luck of the search.
_HOPELESS_RUN = 50
_STALE_SHARE = 0.25
_OUTLIER = 20.0


@dataclass(frozen=True)
class Garch:
    """One model to estimate. As in `arch`, p counts lagged shocks and q lagged variances."""

    mean: str = "constant"
    volatility: str = "garch"
    p: int = 1
    q: int = 1
    innovations: str = "t"
    mean_days: int = 100

    @property
    def title(self) -> str:
        """The model's usual name."""
        name = (
            f"{VOLATILITIES[self.volatility]}({self.p},{self.q}), {INNOVATIONS[self.innovations]}"
        )
        return name if self.mean == "constant" else f"{name}, {MEANS[self.mean]}"

    def fit(self, x: Floats) -> Margin:
        """Estimate the model, or fall back and say why."""
        if len(x) < FEWEST_ROWS:
            return self._fall_back(x, f"needs at least {FEWEST_ROWS} rows")
        if _longest_standstill(x) >= _HOPELESS_RUN:
            return self._fall_back(x, "cannot be fitted to so stale a price")
        # Searching on unit variance, with rounding noise cut off, gives percent and fractions
        # the very same search.
        scale = float(x.std())
        scaled = np.round(x / scale, 9)
        for start in (None, (0.05, 0.90), (0.15, 0.60)):
            result = self._search(scaled, start)
            if result.convergence_flag == 0:
                margin = self._margin(x, scale, dict(result.params))
                if _collapsed(margin, x):
                    return self._fall_back(x, "collapsed onto values that repeat")
                return replace(margin, warnings=_warnings(margin, x))
        return self._fall_back(x, "did not converge")

    def _search(self, x: Floats, start: tuple[float, float] | None) -> Any:
        from arch.univariate import ARX, ConstantMean, ZeroMean

        from vine.margins.arch_parts import Volatility

        leverage = self.p if self.volatility == "gjr" else 0
        parts: dict[str, Any] = {
            "volatility": Volatility(self.p, leverage, self.q),
            "distribution": arch_distribution(self.innovations),
            "rescale": False,
        }
        model: Any
        if self.mean == "trailing":
            model = ZeroMean(x - self._trailing(x).path(x)[:-1], **parts)
        else:
            model = ARX(x, lags=1, **parts) if self.mean == "ar1" else ConstantMean(x, **parts)
        values = None if start is None else self._starting_values(*start)
        with np.errstate(all="ignore"), one_blas_thread():
            return model.fit(disp="off", show_warning=False, starting_values=values)

    def _starting_values(self, alpha: float, beta: float) -> Floats:
        mean = {"trailing": [], "constant": [0.0], "ar1": [0.0, 0.0]}[self.mean]
        shape = {"normal": [], "t": [6.0], "skewed-t": [6.0, 0.0]}[self.innovations]
        alphas = [alpha / self.p] * self.p
        gammas = [0.0] * self.p if self.volatility == "gjr" else []
        betas = [beta / self.q for _ in range(self.q)]
        return np.array([*mean, 1 - alpha - sum(betas), *alphas, *gammas, *betas, *shape])

    def _trailing(self, x: Floats) -> Mean:
        return Mean(float(x.mean()), days=self.mean_days)

    def _margin(self, x: Floats, scale: float, found: dict[str, float]) -> Margin:
        def group(*prefixes: str) -> tuple[float, ...]:
            return tuple(float(value) for key, value in found.items() if key.startswith(prefixes))

        mean = self._trailing(x)
        if self.mean != "trailing":
            ar = float(found.get("y[1]", 0.0))
            mean = Mean(group("mu", "Const")[0] * scale / (1 - ar), ar)
        # The optimiser may step a hair outside its constraints, and a variance must stay positive.
        alpha, beta = (tuple(max(value, 0.0) for value in group(key)) for key in ("alpha", "beta"))
        gamma = tuple(max(g, -a) for g, a in zip(group("gamma"), alpha, strict=False))
        omega = group("omega")[0] * scale**2
        dynamics = Dynamics(mean, Variance(omega, alpha, gamma, beta, _starting_variance(x)))
        innovation = Innovation(self.innovations, group("nu", "eta", "lambda"))
        margin = Margin(self.title, dynamics, innovation, self._estimates(dynamics, innovation))
        volatility = dynamics.path(x)[1][:-1]
        loglik = np.sum(innovation.logpdf(margin.residuals(x)) - np.log(volatility))
        return replace(margin, loglik=float(loglik))

    def _estimates(self, dynamics: Dynamics, law: Innovation) -> tuple[tuple[str, float], ...]:
        mean, variance = dynamics.mean, dynamics.variance
        named = {"μ": mean.level} if self.mean != "trailing" else {}
        if self.mean == "ar1":
            named["φ"] = mean.ar
        named["ω"] = variance.omega
        for letter, values in (("α", variance.alpha), ("γ", variance.gamma), ("β", variance.beta)):
            named |= {f"{letter}{lag}": value for lag, value in enumerate(values, start=1)}
        return (*named.items(), *zip("νλ", law.parameters, strict=False))

    def _fall_back(self, x: Floats, reason: str) -> Margin:
        variance = Variance(0.01 * float(x.var()), (0.06,), (), (0.93,), _starting_variance(x))
        margin = Margin(
            "Fixed GARCH(1,1), ranks",
            Dynamics(Mean(float(x.mean())), variance),
            failure=f"The model {self.title} {reason}. In its place is {FALLBACK}.",
        )
        return replace(margin, warnings=_stale(x))


def _starting_variance(x: Floats) -> float:
    """Weigh the first days' squares as `arch` does, so that both give the same likelihood."""
    early = (x - x.mean())[:75]
    return float(np.average(early**2, weights=0.94 ** np.arange(len(early)))) or float(x.var())


def _collapsed(margin: Margin, x: Floats) -> bool:
    """Tell whether the likelihood ran off by putting a spike on a value that repeats."""
    usual_move = np.median(np.abs(x[x != np.median(x)] - np.median(x)))
    # A peg can really calm a rate that much, but a price that stands still is only unquoted.
    floor = usual_move * (0.25 if _stale(x) else 0.01)
    sound = margin.path(x)[1].min() > floor and np.median(np.abs(margin.residuals(x))) > 0.05
    return not (sound and np.isfinite(margin.aic))


def _warnings(margin: Margin, x: Floats) -> tuple[str, ...]:
    found = list(_stale(x))
    if len(x) < RELIABLE_ROWS:
        found.append(f"With only {len(x)} rows, the GARCH parameters are rough.")
    residuals = margin.residuals(x)
    worst = int(np.argmax(np.abs(residuals)))
    if abs(residuals[worst]) > _OUTLIER:
        found.append(
            f"One value, {x[worst]:.3g}, lies {abs(residuals[worst]):.0f} standard deviations "
            "from its forecast: no GARCH model foresees such a jump, and it distorts the fit."
        )
    return tuple(found)


def _longest_standstill(x: Floats) -> int:
    return max((len(list(run)) for zero, run in groupby((x == 0).tolist()) if zero), default=0)


def _stale(x: Floats) -> tuple[str, ...]:
    still, longest = x == 0, _longest_standstill(x)
    if longest >= _STALE_RUN:
        return (f"The price is stale: it stands still for {longest} days in a row.",)
    if still.mean() >= _STALE_SHARE:
        return (f"The price is stale: {still.mean():.0%} of its returns are exactly zero.",)
    return ()
