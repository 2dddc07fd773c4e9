"""The two extreme vines: stars all the way up, and paths all the way up."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from vine.errors import InputError, listing
from vine.structure.edge import Edge
from vine.structure.structure import Structure


def c_vine(names: Sequence[str], roots: Sequence[str]) -> Structure:
    """Give the C-vine whose tree k is a star around the k-th root, with one tree for each root.

    >>> [edge.label("ABC") for edge in c_vine("ABC", "CA").edges]
    ['C, A', 'C, B', 'A, B | C']
    """
    order = _numbers(names, roots)
    others = [variable for variable in range(len(names)) if variable not in order]
    edges = [
        Edge(root, leaf, frozenset(order[:place]))
        for place, root in enumerate(order)
        for leaf in (*order[place + 1 :], *others)
    ]
    return Structure(tuple(names), tuple(edges))


def d_vine(names: Sequence[str], path: Sequence[str]) -> Structure:
    """Give the D-vine whose first tree runs through all the variables in the order of `path`.

    >>> [edge.label("ABC") for edge in d_vine("ABC", "CAB").edges]
    ['C, A', 'A, B', 'C, B | A']
    """
    order = _numbers(names, path)
    if missing := [name for name in names if name not in list(path)]:
        raise InputError(f"A D-vine's order holds every variable, so add {listing(missing)}.")
    edges = [
        Edge(order[start], order[end], frozenset(order[start + 1 : end]))
        for start, end in combinations(range(len(order)), 2)
    ]
    return Structure(tuple(names), tuple(edges))


def kind_of(structure: Structure) -> str:
    """Give "C-vine" if each tree is a star, "D-vine" if each is a path, and else "R-vine".

    Up to three variables every vine is both, and counts as a D-vine.
    """
    trees = [structure.tree(number) for number in range(1, structure.depth + 1)]
    if not trees or any(len(tree) != structure.size - tree[0].tree for tree in trees):
        return "R-vine"
    degrees = [max(Counter(end for edge in tree for end in edge.ends).values()) for tree in trees]
    if degrees[0] <= 2:
        return "D-vine"
    return "C-vine" if degrees == [len(tree) for tree in trees] else "R-vine"


def _numbers(names: Sequence[str], chosen: Sequence[str]) -> list[int]:
    number_of = {name: number for number, name in enumerate(names)}
    for name, count in Counter(chosen).items():
        if name not in number_of:
            raise InputError(f"There is no variable {name}, only {listing(names)}.")
        if count > 1:
            raise InputError(f"The order names {name} more than once.")
    return [number_of[name] for name in chosen]
