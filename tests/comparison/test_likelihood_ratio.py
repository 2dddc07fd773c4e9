import numpy as np
import pytest
from scipy import stats

from vine.comparison.likelihood_ratio import clarke_of, clarke_test, vuong_of, vuong_test
from vine.copulas.pair import pair_copula
from vine.errors import InputError
from vine.exchange.vinecopula import from_vinecopula
from vine.models.vine import Vine
from vine.selection.auto import select_vine
from vine.structure.edge import Edge

R_SUFFIXES = {None: "", "akaike": ".Akaike", "schwarz": ".Schwarz"}


@pytest.fixture(scope="module")
def r_results(r_reference):
    return r_reference["nine_stocks_uniform"]


@pytest.fixture(scope="module")
def r_models(r_results):
    parts = ("matrix", "family", "par", "par2", "names")
    return {name: from_vinecopula(*map(fit.get, parts)) for name, fit in r_results["fits"].items()}


@pytest.mark.parametrize("correction", R_SUFFIXES)
@pytest.mark.parametrize(
    ("test", "rival"), [(vuong_test, "gaussian"), (vuong_test, "c_vine"), (clarke_test, "c_vine")]
)
def test_rs_own_models_give_rs_statistics(
    test, rival, correction, r_models, r_results, nine_uniforms
):
    expected = r_results[f"{test.__name__.removesuffix('_test')}_r_vine_vs_{rival}"]
    result = test(r_models["r_vine"], r_models[rival], nine_uniforms, correction=correction)
    suffix = R_SUFFIXES[correction]
    assert result.statistic == pytest.approx(expected[f"statistic{suffix}"], abs=1e-4)
    assert result.p_value == pytest.approx(expected[f"p.value{suffix}"], rel=1e-4)


def test_grafs_p_value():
    noise = stats.zscore(np.arange(100.0), ddof=1)
    result = vuong_of(noise + 0.3191722, 0, None)
    assert result.statistic == pytest.approx(3.191722)
    assert result.p_value == pytest.approx(0.001414273, abs=2e-9)


def test_swapping_the_models_mirrors_the_result(r_models, nine_uniforms):
    one, other = r_models["r_vine"], r_models["gaussian"]
    for test in (vuong_test, clarke_test):
        forward, backward = test(one, other, nine_uniforms), test(other, one, nine_uniforms)
        assert forward.lead > 0
        assert (backward.lead, backward.p_value) == pytest.approx((-forward.lead, forward.p_value))


def test_clarke_leaves_out_ties_and_is_the_binomial_test():
    result = clarke_of(np.repeat([1.0, 0.0, -2.0], [30, 50, 12]), 0, "schwarz")
    assert (result.statistic, result.rows) == (30, 42)
    assert result.p_value == pytest.approx(stats.binomtest(30, 42).pvalue)


@pytest.mark.parametrize("test", [vuong_test, clarke_test])
def test_one_density_in_two_forms_is_no_difference(test):
    names, u = ("A", "B"), np.random.default_rng(1).random((50, 2))
    gumbel = Vine(names, {Edge(0, 1): pair_copula("gumbel", 2)})
    same = Vine(names, {Edge(1, 0): pair_copula("bb6", 1, 2)})
    result = test(gumbel, same, u)
    assert (result.identical, result.statistic, result.p_value) == (True, 0, 1)


def test_fits_of_different_samples_are_refused_unless_their_models_are_passed(nine_uniforms):
    u = nine_uniforms[["BAC", "JPM"]]
    early, late = select_vine(u[:300]), select_vine(u[300:])
    with pytest.raises(InputError, match="different data"):
        vuong_test(early, late, u)
    assert 0 < vuong_test(early.model, late.model, u).p_value < 1


def test_bad_input_is_refused(nine_uniforms):
    u = nine_uniforms[["BAC", "JPM"]]
    fit = select_vine(u)
    narrow = Vine(("BAC", "JPM"), {Edge(0, 1): pair_copula("clayton", -0.9)})
    for arguments, cause in [
        ((fit, fit, u, "bic"), "correction must be"),
        ((fit, "frank", u), "fits or models"),
        ((fit, fit, u[:1]), "at least two rows"),
        ((fit, fit, nine_uniforms[["GE", "KO"]]), "data do not have"),
        ((fit, narrow, u), "impossible"),
    ]:
        with pytest.raises(InputError, match=cause):
            vuong_test(*arguments)
