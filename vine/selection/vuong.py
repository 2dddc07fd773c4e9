"""Vuong's statistic, which both comparing models and choosing the last tree rest on."""

import math

import numpy as np

from vine.arrays import Floats
from vine.copulas.criteria import Criterion


def charged(differences: Floats, extra_parameters: float, criterion: Criterion) -> Floats:
    """Spread a criterion's charge for the first model's extra parameters evenly over the rows."""
    rows = len(differences)
    price = 1.0 if criterion == "aic" else math.log(rows) / 2
    return differences - price * extra_parameters / rows


def vuong_statistic(differences: Floats) -> float:
    """Give the mean difference in log-density over its standard error."""
    spread = max(float(differences.std(ddof=1)), np.finfo(float).eps)
    return math.sqrt(len(differences)) * float(differences.mean()) / spread
