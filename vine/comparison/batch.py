"""Several pieces of long work under one progress."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace

import pandas as pd

from vine.progress import Progress, Result, Steps
from vine.selection.recipe import Fit, Recipe


def as_step(steps: Steps[Result], step: Progress) -> Steps[Result]:
    """Run the steps as one step of a larger work, which can still be cancelled between them."""
    yield step
    with closing(steps):
        while True:
            try:
                inner = next(steps)
            except StopIteration as end:
                result: Result = end.value
                return result
            yield replace(step, message=f"{step.message}: {inner.message}")


def fit_steps(recipes: Mapping[str, Recipe], u: pd.DataFrame) -> Steps[dict[str, Fit]]:
    """Fit each recipe to the same sample. Each partial result has the fits so far."""
    fits: dict[str, Fit] = {}
    for done, (name, recipe) in enumerate(recipes.items()):
        step = Progress(done, len(recipes), name, dict(fits) or None)
        fits[name] = yield from as_step(recipe.steps(u), step)
    return fits
