import pytest

import vine
from vine.data.examples import load_example
from vine.recipes import AutoVine, JointVine, LatticeVine, PairSettings, SearchedVine

GAUSSIAN = PairSettings(("gaussian",))
RECIPES = {
    "plain": AutoVine(pairs=GAUSSIAN),
    "joint": JointVine(AutoVine(pairs=GAUSSIAN)),
    "searched": SearchedVine(GAUSSIAN),
    "lattice": LatticeVine(GAUSSIAN, "likelihood-ratio"),
    "top-down": AutoVine(truncate="mbicv", weight="partial", simplify=0),
    "kernel": AutoVine(pairs=PairSettings(("kernel",))),
}


def test_ways_to_nearly_the_same_model_give_nearly_the_same_var():
    returns = load_example().returns().iloc[:, :3]
    margins = vine.MarginRecipe("ranks")
    settings = vine.BacktestSettings(400, 2, 0, levels=(0.05,), draws=20_000, margins=margins)
    result = vine.backtest(returns, RECIPES, settings, workers=1)
    assert not result.remarks
    assert result.var.ravel() == pytest.approx(result.var.flat[0], rel=0.08)
