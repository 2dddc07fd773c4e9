"""The parts of an `arch` model, without the constraints that only repeat their bounds.

`arch` differentiates each constraint numerically at every step, which is a third of a fit's time.
This module imports `arch`, so it is itself imported only where it is needed.
"""

from typing import Any

import numpy as np
from arch.univariate import GARCH, Normal, SkewStudent, StudentsT


class Volatility(GARCH):
    """Keeps the constraints on sums, such as α + β < 1."""

    def constraints(self) -> tuple[Any, Any]:
        weights, limits = super().constraints()
        on_sums = np.count_nonzero(weights, axis=1) > 1
        on_sums[-1] = True  # Stationarity, which for ARCH(1) is a sum of one.
        return weights[on_sums], limits[on_sums]


class _StudentT(StudentsT):
    def constraints(self) -> tuple[Any, Any]:
        return np.empty((0, 1)), np.empty(0)


class _SkewedT(SkewStudent):
    def constraints(self) -> tuple[Any, Any]:
        return np.empty((0, 2)), np.empty(0)


DISTRIBUTIONS: dict[str, Any] = {"normal": Normal, "t": _StudentT, "skewed-t": _SkewedT}
