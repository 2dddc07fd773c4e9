"""Whether one model is a special case of another, which Vuong's and Clarke's tests rule out."""

from vine.copulas.pair import PairCopula
from vine.models.model import Model
from vine.models.vine import Vine
from vine.structure.edge import Edge

# The families that each one reaches at a bound, or in a limit, of its parameters.
_SPECIAL_CASES = {
    "student": {"gaussian"},
    "bb1": {"clayton", "gumbel"},
    "bb6": {"gumbel", "joe"},
    "bb7": {"clayton", "joe"},
    "bb8": {"joe", "frank"},
    "tawn1": {"gumbel"},
    "tawn2": {"gumbel"},
    "tawn": {"gumbel", "tawn1", "tawn2"},
    "frank-power": {"frank", "gumbel"},
}


def is_nested(small: Model, large: Model) -> bool:
    """Tell whether the larger model, with other parameters, can become the smaller one."""
    if small.n_parameters > large.n_parameters:
        return False
    if small.n_parameters == 0:
        return True
    if isinstance(small, Vine) and isinstance(large, Vine):
        return all(_has_room_for(large, *item) for item in small.copulas.items())
    return False


def _has_room_for(vine: Vine, edge: Edge, copula: PairCopula) -> bool:
    if copula.family.name == "independence":
        return True
    if edge not in vine.copulas:
        edge, copula = edge.swapped(), copula.swapped()
    if edge not in vine.copulas:
        return False
    own = vine.copulas[edge]
    reached = {own.family.name, *_SPECIAL_CASES.get(own.family.name, ())}
    turned_alike = own.rotation == copula.rotation or copula.family.closed_under_rotation
    return copula.family.name in reached and turned_alike


def shared_edge_reading(one: Vine, other: Vine, tree: int) -> str:
    """Count the edges that two vines share, in one tree and in all."""
    first, second = ({(e.node, e.given) for e in vine.copulas} for vine in (one, other))
    here = sum(len(given) + 1 == tree for _, given in first & second)
    size = len(one.names)
    return (
        f"Solid edges are in both vines: {here} of {size - tree} in tree {tree}, and "
        f"{len(first & second)} of {size * (size - 1) // 2} in all trees."
    )
