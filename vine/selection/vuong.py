"""Vuong's statistic, which both comparing models and choosing the last tree rest on."""

import math

import numpy as np

from vine.arrays import Floats


def vuong_statistic(differences: Floats) -> float:
    """Give the mean difference in log-density over its standard error."""
    spread = max(float(differences.std(ddof=1)), np.finfo(float).eps)
    return math.sqrt(len(differences)) * float(differences.mean()) / spread
