"""Array types, and the one way to turn a seed into random numbers."""

from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from vine.errors import require_count

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Bools: TypeAlias = NDArray[np.bool_]
Table: TypeAlias = pd.DataFrame | ArrayLike
Seed: TypeAlias = int | np.random.Generator | None


def random_generator(seed: Seed) -> np.random.Generator:
    """Give the generator for a seed. Without a seed, each call draws other numbers."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(require_count("The seed", seed, least=0))
