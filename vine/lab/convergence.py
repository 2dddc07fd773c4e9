"""How the empirical copula closes in on the true one as the sample grows."""

from dataclasses import dataclass

import numpy as np

from vine.arrays import Floats
from vine.copulas.pair import PairCopula
from vine.dependence.empirical import empirical_copula

SIZES = (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000)
# No grid value is a multiple of 1/N for a small N, where the step function would be at its best.
GRID = np.concatenate([[0], (np.arange(80) + 0.5) / 80, [1]])


@dataclass(frozen=True, eq=False)
class Convergence:
    """One long sample, and the copulas of its beginnings on `GRID`, by size and `multilinear`."""

    sample: Floats
    truth: Floats
    estimates: dict[tuple[int, bool], Floats]

    @classmethod
    def of(cls, copula: PairCopula, seed: int) -> "Convergence":
        sample = copula.sample(SIZES[-1], seed)
        estimates = {
            (size, smooth): empirical_copula(sample[:size, 0], sample[:size, 1], GRID, smooth)
            for size in SIZES
            for smooth in (False, True)
        }
        return cls(sample, copula.cdf(GRID[:, None], GRID), estimates)

    def distance(self, size: int, multilinear: bool) -> float:
        """Give the largest gap to the true copula on the grid."""
        return float(np.abs(self.estimates[size, multilinear] - self.truth).max())
