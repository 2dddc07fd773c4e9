"""The natural order of a vine, and the binary code that says what it is apart from its labels.

Number the variables so that the first k always form a vine of their own, whose top edge joins
variables k and k - 1. Each new variable then walks down from the top of the vine before it. At
each edge it pairs with one of the two conditioned variables, given the rest, and goes on to the
node without that variable. Its first partner is fixed, and each later step is one free bit.
"""

import re
from collections.abc import Sequence
from typing import TypeAlias

from vine.errors import InputError
from vine.samples import default_names
from vine.structure.edge import Edge, Node
from vine.structure.structure import Structure

# One number for each variable from the fourth on. Bit i is set if its step i takes the later
# of the two variables on offer.
Code: TypeAlias = tuple[int, ...]


def natural_orders(structure: Structure) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Give a complete vine's two natural orders, one ending in each variable of its top edge."""
    if not structure.is_complete or structure.size < 2:
        raise InputError("Only a vine with all of its edges has a natural order and a name.")
    pairs = {edge.node: {edge.first, edge.second} for edge in structure.edges}

    def ending_in(last: int) -> tuple[int, ...]:
        order, node = [last], frozenset(range(structure.size))
        while len(node) > 1:
            (partner,) = pairs[node] - {order[-1]}
            node -= {order[-1]}
            order.append(partner)
        return tuple(reversed(order))

    low, high = sorted(pairs[structure.edges[-1].node])
    return ending_in(high), ending_in(low)


def code_of(structure: Structure, order: Sequence[int]) -> Code:
    """Give the code of a vine in one of its natural orders."""
    place = {variable: index for index, variable in enumerate(order)}
    numbers = [0] * structure.size
    for edge in structure.edges:
        earlier, later = sorted((place[edge.first], place[edge.second]))
        if 1 < edge.tree < later and all(place[variable] < earlier for variable in edge.given):
            numbers[later] |= 1 << (later - 1 - edge.tree)
    return tuple(numbers[3:])


def from_code(names: Sequence[str], order: Sequence[int], code: Code) -> Structure:
    """Give the vine that has this code in this natural order."""
    place = {variable: index for index, variable in enumerate(order)}
    edges: dict[Node, Edge] = {}
    for index, (variable, number) in enumerate(zip(order, (0, 0, 0, *code), strict=False)):
        node, bits = frozenset(order[:index]), number << 1 | 1
        while node:
            offered = edges[node][:2] if len(node) > 1 else node
            partner = (max if bits & 1 else min)(offered, key=place.__getitem__)
            edges[node | {variable}] = Edge(partner, variable, node - {partner})
            node, bits = node - {partner}, bits >> 1
    return Structure(tuple(names), tuple(edges.values()))


def vine_names(structure: Structure) -> tuple[str, ...]:
    """Give the one or two names of a vine on four or more variables, such as C.0 and D.2.

    Two vines differ only in their variables' labels exactly if they have the same names.
    """
    if structure.size < 4:
        raise InputError("Names start at four variables, since all smaller vines have one shape.")
    return tuple(sorted({_name(code_of(structure, order)) for order in natural_orders(structure)}))


def named_vine(name: str, names: Sequence[str] | None = None) -> Structure:
    """Give the vine with a name such as D.2, with the variables in natural order.

    >>> vine_names(named_vine("D.2"))
    ('C.0', 'D.2')
    """
    if not re.fullmatch(r"[CD](\.[0-9]{1,200})*", name.strip().upper()):
        raise InputError(
            "A vine's name is C or D, then one number for each variable from the fifth on, "
            "such as D.2 or C.3.7."
        )
    letter, *numbers = name.strip().upper().split(".")
    code = (int(letter == "C"), *map(int, numbers))
    size = len(code) + 3
    if names is not None and len(names) != size:
        raise InputError(f"{_name(code)} is a vine on {size} variables, not on {len(names)}.")
    for place, number in enumerate(code):
        if number >= 2 << place:
            raise InputError(
                f"Number {place} of a vine's name is at most {(2 << place) - 1}, not {number}."
            )
    return from_code(names or default_names(size), range(size), code)


def _name(code: Code) -> str:
    return ".".join(["DC"[code[0]], *map(str, code[1:])])
