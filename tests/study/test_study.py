from dataclasses import replace

import pytest

from tests.study.specimen import BY_HAND, NAMES, plain_study
from vine.errors import InputError
from vine.margins.recipe import MarginRecipe
from vine.progress import finish
from vine.recipes import AutoVine
from vine.risk.settings import BacktestSettings
from vine.study.refit import refit_steps
from vine.study.study import DataChoice


@pytest.fixture(scope="module")
def study():
    study = plain_study()
    fits = {"Auto": AutoVine().fit(study.uniforms), "By hand": BY_HAND.fit(study.uniforms)}
    return study.with_fits(fits).with_working(fits["Auto"])


def test_fits_go_stale_with_other_margins_and_come_back_with_their_own(study):
    other = study.with_margin_recipe(MarginRecipe("ranks"))
    assert (list(other.stale_fits), other.fresh_fits) == (["Auto", "By hand"], {})
    assert other.with_margin_recipe(study.margin_recipe).fresh_fits == study.fits


def test_a_refit_applies_each_recipe_to_the_new_data_or_says_why_not(study):
    fewer = study.with_choice(DataChoice(NAMES[:3]))
    refits = finish(refit_steps(fewer))
    refitted = refits.applied_to(fewer)
    assert refitted.working == refitted.fits["Auto"] == AutoVine().fit(fewer.uniforms)
    assert list(refitted.stale_fits) == list(refits.refusals) == ["By hand"]


def test_a_refit_leaves_alone_what_changed_while_it_ran(study):
    other = study.with_margin_recipe(MarginRecipe("ranks"))
    meanwhile = other.without_fits("By hand").with_fit_renamed("Auto", "Mine").with_working(None)
    refitted = finish(refit_steps(other)).applied_to(meanwhile)
    assert (list(refitted.fits), refitted.stale_fits, refitted.working) == (["Mine"], {}, None)


def test_margins_outlive_a_choice_of_columns_but_not_a_change_of_kind(study):
    chosen = study.with_margin_recipe(MarginRecipe(innovations="normal"))
    assert chosen.with_choice(DataChoice(NAMES[:2])).margin_recipe == chosen.margin_recipe
    measurements = replace(study.source, kind="measurements")
    assert chosen.with_source(measurements).margin_recipe == MarginRecipe("ranks")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda study: study.with_choice(DataChoice(NAMES[:1])), "at least two columns"),
        (lambda study: study.with_fit(" ", study.working), "needs 1 to 80 characters"),
        (lambda study: study.with_fit_renamed("Auto", "By  hand"), "already has"),
        (lambda study: study.with_fits(dict.fromkeys(map(str, range(49)), study.working)), "50"),
    ],
)
def test_a_change_that_cannot_stand_is_refused(study, change, cause):
    with pytest.raises(InputError, match=cause):
        change(study)


def test_a_free_name_is_free(study):
    assert [study.free_name(name) for name in ("Auto", "New")] == ["Auto (2)", "New"]
    long = study.with_fit(study.free_name("long  " * 20), study.working)
    assert len(long.with_fit(long.free_name("long  " * 20), study.working).fits) == 4


def test_one_result_is_kept_of_each_type(study):
    kept = study.with_result(BacktestSettings(seed=2)).with_result(BacktestSettings(seed=3))
    assert kept.results == (kept.result(BacktestSettings),) == (BacktestSettings(seed=3),)
    assert study.result(BacktestSettings) is None
