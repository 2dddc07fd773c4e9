"""How many vines there are, all of them in turn, and one of them at random."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import comb, factorial

from vine.arrays import Seed, random_generator
from vine.errors import require_choice, require_count
from vine.structure.edge import Edge, Node
from vine.structure.natural import from_code
from vine.structure.structure import Structure


def count_vines(size: int, kind: str = "r") -> int:
    """Count the regular vines, or the C- or D-vines, on `size` labelled variables.

    >>> count_vines(5), count_vines(5, "c")
    (480, 60)
    """
    require_choice("The kind of vine", kind, ("r", "c", "d"))
    orders = factorial(require_count("The number of variables", size, least=2)) // 2
    return orders << comb(size - 2, 2) if kind == "r" else orders


def count_classes(size: int) -> int:
    """Count the vines that remain different when the variables lose their labels.

    A class has two codes, or one if its two natural orders give the same. The sum counts those
    symmetric codes, after Joe, Cooke and Kurowicka.
    """
    if require_count("The number of variables", size, least=2) < 4:
        return 1
    bits, last = comb(size - 2, 2), size // 2 - 1
    symmetric = sum(1 << (bits + (k == last) - k * (size - 2 - k)) for k in range(1, last + 1))
    return ((1 << bits) + symmetric) // 2


def all_vines(names: Sequence[str]) -> Iterator[Structure]:
    """Yield every regular vine once, by the recursion of Guégan and Maugis.

    The density of a set S is f(S - a) f(S - b) / f(S - a - b) times the copula of a and b given
    the rest. The denominator cancels if the vines on S - a and on S - b both extend one vine on
    S - a - b.
    """
    for edges in _vines_on(frozenset(range(len(names)))):
        yield Structure(tuple(names), edges)


def random_vine(names: Sequence[str], seed: Seed = None) -> Structure:
    """Draw a regular vine, each with the same probability.

    Every vine comes from exactly two pairs of a natural order and a code, so both are drawn freely.
    """
    random = random_generator(seed)
    order = random.permutation(len(names)).tolist()
    code = tuple(
        sum(bit << step for step, bit in enumerate(random.integers(2, size=width).tolist()))
        for width in range(1, len(names) - 2)
    )
    return from_code(names, order, code)


def _vines_on(variables: Node) -> Iterator[tuple[Edge, ...]]:
    if len(variables) < 2:
        yield ()
    for first, second in combinations(sorted(variables), 2):
        rest = variables - {first, second}
        for shared in _vines_on(rest):
            below = {edge.node: edge for edge in shared}
            for one, other in product(_walks(first, rest, below), _walks(second, rest, below)):
                yield (*shared, *one, *other, Edge(first, second, rest))


def _walks(variable: int, node: Node, below: dict[Node, Edge]) -> Iterator[tuple[Edge, ...]]:
    """Yield each set of edges that adds `variable` to the vine on `node`."""
    if not node:
        yield ()
    for partner in below[node][:2] if len(node) > 1 else node:
        rest = node - {partner}
        for lower in _walks(variable, rest, below):
            yield (*lower, Edge.joining(node, rest | {variable}))
