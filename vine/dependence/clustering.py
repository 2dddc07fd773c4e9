"""An order of the variables that puts the closely dependent ones next to each other."""

import numpy as np
import pandas as pd


def clustered_order(tau: pd.DataFrame) -> list[str]:
    """Give the leaves of an average-linkage tree on 1 − |tau|, with neighbours most alike."""
    from scipy.cluster.hierarchy import leaves_list, linkage

    names = [str(name) for name in tau.columns]
    if len(names) < 3:
        return names
    distances = np.maximum(1 - np.abs(tau.to_numpy()[np.triu_indices(len(names), 1)]), 0)
    tree = linkage(distances, method="average", optimal_ordering=True)
    return [names[leaf] for leaf in leaves_list(tree)]
