"""The groups of a nested copula as a link holds them, such as "1.2.3.4:0.2_3.4:0.6"."""

from collections.abc import Collection, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from vine.errors import InputError
from vine.lab.drafts import Draft
from vine.models.nested import Nest, NestedCopula, require_tree, tree_of

# The tau of each group of variables, which are numbered from 1.
Groups: TypeAlias = Mapping[tuple[int, ...], float]

SHAPES = ("Exchangeable", "Fully nested", "Partly nested")
MOST_VARIABLES = 20


def strongest(family: str) -> float:
    """Give the largest tau of a group. Ali-Mikhail-Haq's ends at a third."""
    return 0.33 if family == "amh" else 0.9


def within_reach(family: str, groups: Groups) -> Groups:
    """Scale all taus down, if that is needed for the family to have the largest."""
    factor = strongest(family) / max(strongest(family), *groups.values())
    return {group: round(tau * factor, 2) for group, tau in groups.items()}


def shaped(family: str, shape: str, size: int) -> Groups:
    """Give one of the usual trees, with taus that rise inwards."""
    return within_reach(family, _usual(shape, size))


def _usual(shape: str, size: int) -> Groups:
    every = tuple(range(1, size + 1))
    if shape == "Exchangeable" or size == 2:
        return {every: 0.5}
    if shape == "Fully nested":
        taus = np.linspace(0.2, 0.8, size - 1).round(2).tolist()
        return {every[: size - depth]: tau for depth, tau in enumerate(taus)}
    halves = {every[: (size + 1) // 2]: 0.5, every[(size + 1) // 2 :]: 0.75}
    return {every: 0.2} | {group: tau for group, tau in halves.items() if len(group) > 1}


def shape_of(groups: Groups) -> str | None:
    """Tell which of the usual trees this is, if any."""
    return next((s for s in SHAPES if _usual(s, size_of(groups)).keys() == groups.keys()), None)


def size_of(groups: Groups) -> int:
    return max(map(len, groups))


def read_groups(family: str, text: str) -> Groups:
    """Read what `groups_text` wrote.

    >>> read_groups("joe", "1.2.3:0.2_1.2:0.6")
    {(1, 2, 3): 0.2, (1, 2): 0.6}
    """
    try:
        parts = [part.split(":") for part in text.split("_", MOST_VARIABLES)]
        groups = {tuple(sorted(map(int, group.split(".")))): float(tau) for group, tau in parts}
    except ValueError:
        raise InputError(f"{text[:60]!r} does not read like '1.2.3:0.2_1.2:0.6'.") from None
    require_tree([names_of(group) for group in groups])
    if size_of(groups) > MOST_VARIABLES or tuple(range(1, size_of(groups) + 1)) not in groups:
        raise InputError(f"The variables are numbered from 1 to at most {MOST_VARIABLES}.")
    if len(groups) < len(parts) or not all(
        0 <= tau <= strongest(family) for tau in groups.values()
    ):
        raise InputError(f"Each group takes one tau, from 0 to {strongest(family)}.")
    return dict(sorted(groups.items(), key=lambda item: (-len(item[0]), item[0])))


def groups_text(groups: Groups) -> str:
    return "_".join(f"{'.'.join(map(str, group))}:{tau:g}" for group, tau in groups.items())


def names_of(group: Collection[int]) -> tuple[str, ...]:
    return tuple(f"U{number}" for number in group)


def with_group(family: str, groups: Groups, members: Collection[int]) -> Groups:
    """Add a group, with a tau between those of the groups around and inside it."""
    group = tuple(sorted(members))
    if group in groups:
        raise InputError("These variables already are a group.")
    require_tree([names_of(each) for each in (*groups, group)])
    around = max(tau for other, tau in groups.items() if set(group) < set(other))
    inside = min(
        (tau for other, tau in groups.items() if set(other) < set(group)), default=strongest(family)
    )
    return {**groups, group: round((around + inside) / 2, 2)}


def nest_of(family: str, groups: Groups) -> Nest:
    """Give the tree, each group with the family's member nearest to its tau."""
    draft = Draft(family)
    return tree_of({names_of(group): draft.at_tau(tau).copula() for group, tau in groups.items()})


def pair_table(model: NestedCopula, sample_tau: pd.DataFrame) -> pd.DataFrame:
    """Set each pair's tau in a sample beside that of the smallest group with both."""
    rows, columns = np.triu_indices(len(model.names), 1)
    theory, found = model.tau.to_numpy()[rows, columns], sample_tau.to_numpy()[rows, columns]
    pairs = [f"{model.names[i]}, {model.names[j]}" for i, j in zip(rows, columns, strict=True)]
    table = {"τ of its group": theory, "τ in the sample": found, "Difference": found - theory}
    return pd.DataFrame(table, index=pd.Index(pairs, name="Pair"))
