"""Random vines whose copulas are as asymmetric as can be."""

import numpy as np

from vine import pair_copula
from vine.models.vine import Vine
from vine.structure.counting import random_vine

PARAMETERS = {
    "independence": (),
    "gaussian": (0.5,),
    "student": (-0.4, 5.5),
    "clayton": (1.2,),
    "gumbel": (1.6,),
    "frank": (3.0,),
    "joe": (1.8,),
    "bb1": (0.4, 1.3),
    "bb6": (1.3, 1.4),
    "bb7": (1.4, 0.7),
    "bb8": (3.0, 0.7),
    "tawn1": (2.2, 0.4),
    "tawn2": (2.0, 0.6),
    "tawn": (2.4, 0.3, 0.8),
}
EVERY_COPULA = [
    pair_copula(name, *values, rotation=rotation)
    for name, values in PARAMETERS.items()
    for rotation in (0, 90, 180, 270)
]
IN_R = [copula for copula in EVERY_COPULA if copula.family.name != "tawn"]


def random_model(seed, copulas=EVERY_COPULA, names="ABCDEF"):
    """Give a vine with its pairs in either order. Every third one is cut after tree 2."""
    random = np.random.default_rng(seed)
    edges = [edge for edge in random_vine(names, seed).edges if seed % 3 or edge.tree <= 2]
    chosen = random.permutation(len(copulas))
    return Vine(
        tuple(names),
        {
            edge.swapped() if random.random() < 0.5 else edge: copulas[number]
            for edge, number in zip(edges, chosen, strict=False)
        },
    )
