"""The models that the Risk page offers, and their colours."""

from collections.abc import Iterable

from vine.plots.theme import model_colours
from vine.risk.contenders import Method
from vine.risk.forecasters import BASELINES
from vine.selection.presets import PRESETS
from vine.selection.recipe import Recipe
from vine.study.study import Study

WORKING = "The model on the Build page"
_FIRST_RIVALS = ("gaussian", "historical")
_FIRST_FROM_SHELF = 3


def recipes(study: Study) -> dict[str, Recipe]:
    """Give the copulas by name: the shelf's, the Build page's, and then the presets."""
    own = {name: fit.recipe for name, fit in study.fits.items()}
    if study.working is not None and study.working.recipe not in own.values():
        own.setdefault(study.free_name(study.working.recipe.title), study.working.recipe)
    presets = {each.title: each for each in PRESETS.values() if each not in own.values()}
    return own | {name: recipe for name, recipe in presets.items() if name not in own}


def methods(study: Study, *, with_index: bool) -> dict[str, Method]:
    """Give the copulas and the baselines by name."""
    offered: dict[str, Method] = dict(recipes(study))
    for key, baseline in BASELINES.items():
        if with_index or key != "index-garch":
            offered.setdefault(baseline.title, key)
    return offered


def first_race(study: Study) -> list[str]:
    """Give the models to begin with: the visitor's own, against two that every desk knows."""
    offered = methods(study, with_index=False)
    own = [*study.fresh_fits][:_FIRST_FROM_SHELF] or [
        next(
            name
            for name, method in offered.items()
            if name not in study.stale_fits or method == PRESETS["r-vine"]
        )
    ]
    rivals = [PRESETS.get(key, key) for key in _FIRST_RIVALS]
    return list(dict.fromkeys([*own, *(name for name, each in offered.items() if each in rivals)]))


def colours(study: Study, names: Iterable[str]) -> dict[str, str]:
    """Give the colours that the shelf's models have on every page, and new ones to the rest."""
    return model_colours([*study.fits, *names])
