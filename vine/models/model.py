"""What every multivariate copula offers, so that callers never ask which kind they hold."""

from abc import ABC, abstractmethod

import numpy as np
import pandas as pd

from vine.arrays import Floats, Seed, Table, random_generator
from vine.errors import require_count
from vine.limits import MAX_DRAWN_VALUES, MAX_DRAWS
from vine.samples import as_uniforms


class Model(ABC):
    """A copula on named variables.

    A kind of model supplies the three underscored methods, on checked arrays with one column
    for each of `names`.
    """

    names: tuple[str, ...]

    @property
    @abstractmethod
    def n_parameters(self) -> float:
        """The number of parameters. A kernel estimate counts its effective degrees of freedom."""

    def logpdf(self, u: Table) -> Floats:
        """Give the log-density at each row."""
        return self._logpdf(as_uniforms(u, self.names).to_numpy())

    def pdf(self, u: Table) -> Floats:
        """Give the density at each row."""
        return np.exp(self.logpdf(u))

    def rosenblatt(self, u: Table) -> pd.DataFrame:
        """Turn a sample of this model into independent uniforms."""
        frame = as_uniforms(u, self.names)
        return pd.DataFrame(self._rosenblatt(frame.to_numpy()), frame.index, frame.columns)

    def inverse_rosenblatt(self, w: Table) -> pd.DataFrame:
        """Turn independent uniforms into a sample of this model."""
        frame = as_uniforms(w, self.names)
        return pd.DataFrame(self._inverse_rosenblatt(frame.to_numpy()), frame.index, frame.columns)

    def sample(self, n: int, seed: Seed = None) -> pd.DataFrame:
        """Draw n rows. The same seed gives the same rows."""
        size = len(self.names)
        n = require_count("The number of draws", n, most=min(MAX_DRAWS, MAX_DRAWN_VALUES // size))
        independent = random_generator(seed).random((n, size))
        return pd.DataFrame(self._inverse_rosenblatt(independent), columns=list(self.names))

    @abstractmethod
    def _logpdf(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _rosenblatt(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _inverse_rosenblatt(self, w: Floats) -> Floats: ...
