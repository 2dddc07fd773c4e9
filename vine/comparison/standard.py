"""The models that are worth fitting to any data set, for a first comparison."""

from collections.abc import Iterable

from vine.selection.auto import AutoVine
from vine.selection.presets import PRESETS
from vine.selection.recipe import Recipe

_STANDARD = ("r-vine", "gaussian-vine", "c-vine", "d-vine", "tested-vine", "truncated-vine", "t")


def standard_recipes(variables: int) -> dict[str, Recipe]:
    """Give six vines and the t copula, by title. A small vine is cut before its last tree."""
    recipes = {key: PRESETS[key] for key in _STANDARD}
    if variables <= 5:
        recipes["truncated-vine"] = AutoVine(truncate=variables - 2)
    if variables == 2:
        del recipes["c-vine"], recipes["d-vine"], recipes["truncated-vine"]
    return named(recipes.values())


def named(recipes: Iterable[Recipe]) -> dict[str, Recipe]:
    """Name each recipe so that it reads well in a sentence: "R-vine (BIC)" for "R-vine, BIC"."""
    titles = ((*recipe.title.partition(", "), recipe) for recipe in recipes)
    return {f"{kind} ({rest})" if rest else kind: recipe for kind, _, rest, recipe in titles}
