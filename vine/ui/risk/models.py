"""The models that the Risk page offers, and their colours."""

from collections.abc import Iterable

from vine.plots.theme import model_colours
from vine.risk.contenders import Method
from vine.risk.forecasters import BASELINES
from vine.selection.presets import PRESETS
from vine.selection.recipe import Recipe
from vine.study.study import Study

_FIRST_RIVALS = ("gaussian", "historical")
_FIRST_FROM_SHELF = 3


def recipes(study: Study) -> dict[str, Recipe]:
    """Give the copulas by name: the shelf's, the Build page's, and then the presets."""
    own = _own_recipes(study)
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
    own = list(_own_recipes(study))[:_FIRST_FROM_SHELF]
    keys = _FIRST_RIVALS if own else ("r-vine", *_FIRST_RIVALS)
    wanted = [PRESETS.get(key, key) for key in keys]
    rivals = [name for name, each in methods(study, with_index=False).items() if each in wanted]
    return list(dict.fromkeys([*own, *rivals]))


def colours(study: Study, names: Iterable[str]) -> dict[str, str]:
    """Give the colours that the shelf's models have on every page, and new ones to the rest."""
    return model_colours([*study.fits, *names])


def _own_recipes(study: Study) -> dict[str, Recipe]:
    """A recipe is fitted anew, so a stale fit will do as long as it is about these assets."""
    fits = dict(study.fits)
    if study.working is not None and all(
        fit.recipe != study.working.recipe for fit in fits.values()
    ):
        fits[study.free_name(study.working.recipe.title)] = study.working
    names = set(study.names)
    return {name: fit.recipe for name, fit in fits.items() if set(fit.model.names) == names}
