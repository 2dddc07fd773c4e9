"""Ranks, which carry a sample's dependence and nothing of its margins."""

import pandas as pd

from vine.arrays import Table
from vine.samples import as_frame, require_variation


def pseudo_observations(data: Table) -> pd.DataFrame:
    """Give each column's average ranks over N + 1, which lie strictly between 0 and 1.

    >>> pseudo_observations([[3.0, 10.0], [1.0, 10.0], [2.0, 30.0]]).to_numpy().tolist()
    [[0.75, 0.375], [0.25, 0.375], [0.5, 0.75]]
    """
    frame = as_frame(data)
    if len(frame) > 1:
        require_variation(frame)
    return frame.rank(method="average") / (len(frame) + 1)
