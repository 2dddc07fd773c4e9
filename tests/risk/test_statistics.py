import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from vine import InputError
from vine.risk.coverage import (
    christoffersen_independence,
    conditional_coverage,
    kupiec_test,
    traffic_light,
)
from vine.risk.measures import es_contributions, monte_carlo_errors, var_and_es
from vine.risk.scoring import diebold_mariano, quantile_loss
from vine.risk.shortfall import acerbi_szekely


# From Thomas Graf, Vine Copulas und deren Anwendung in der Finanzmathematik, 2014.
@pytest.mark.parametrize(
    ("breaches", "level", "p_value", "outcome"),
    [
        (0, 0.005, 0.2629545, "too short"),
        (0, 0.01, 0.1129406, "too short"),
        (5, 0.05, 0.5956045, "passes"),
        (8, 0.005, 2.652704e-07, "fails"),
        (11, 0.01, 6.755068e-08, "fails"),
        (15, 0.05, 0.002140185, "fails"),
    ],
)
def test_kupiec_gives_the_published_p_values(breaches, level, p_value, outcome):
    result = kupiec_test(breaches=breaches, days=125, level=level)
    assert result.p_value == pytest.approx(p_value, rel=1e-6)
    assert result.outcome == outcome


def test_kupiec_at_its_ends():
    assert kupiec_test(10, 10, 0.05).statistic == pytest.approx(-20 * np.log(0.05))
    assert kupiec_test(50, 1000, 0.05).p_value == 1
    assert "too cautious" in kupiec_test(0, 1000, 0.01).verdict
    # The limit law rejects, but a right VaR has no breach in 8% of such years.
    assert kupiec_test(0, 250, 0.01).outcome == "too short"


@pytest.mark.parametrize(
    "arguments",
    [(-1, 9, 0.05), (10, 9, 0.05), (1.5, 9, 0.05), (0, 0, 0.05), (1, 9, 0.99), (1, 9, 0)],
)
def test_kupiec_refuses_what_cannot_be(arguments):
    with pytest.raises(InputError):
        kupiec_test(*arguments)


def test_christoffersen_gives_the_values_in_mathworks_documentation():
    # 1,043 days and 57 breaches, with the transitions 932, 53, 53 and 4.
    breached = np.zeros(1043, dtype=bool)
    breached[10 : 10 + 53 * 15 : 15] = True
    breached[11 : 11 + 4 * 15 : 15] = True
    assert kupiec_test(57, 1043, 0.05).statistic == pytest.approx(0.46147, abs=5e-6)
    assert christoffersen_independence(breached).statistic == pytest.approx(0.25866, abs=5e-6)
    both = conditional_coverage(breached, 0.05)
    assert both.p_value == pytest.approx(np.exp(-(0.46147 + 0.25866) / 2), abs=1e-5)
    assert both.outcome == "passes"


def test_christoffersen_finds_a_cluster_that_kupiec_cannot_see():
    breached = np.zeros(1000, dtype=bool)
    breached[500:510] = True
    assert kupiec_test(10, 1000, 0.01).outcome == "passes"
    assert "in clusters" in christoffersen_independence(breached).verdict
    assert conditional_coverage(breached, 0.01).outcome == "fails"


@pytest.mark.parametrize("breached", [[False], [True], [False] * 99, [False, True, False]])
def test_christoffersen_says_when_it_cannot_tell(breached):
    result = christoffersen_independence(np.array(breached))
    assert result.outcome == "too short"
    assert 0 <= result.p_value <= 1


def test_the_traffic_light_has_the_basel_zones():
    zones = [traffic_light(breaches, 250, 0.01).outcome for breaches in range(12)]
    assert zones == ["green"] * 5 + ["yellow"] * 5 + ["red"] * 2
    assert traffic_light(0, 3, 0.01).outcome == "green"
    assert "too short" in traffic_light(0, 3, 0.01).verdict


def normal_forecasts(days, level):
    var = stats.norm.isf(level)
    return np.full(days, var), np.full(days, stats.norm.pdf(var) / level)


def test_acerbi_szekely_has_the_published_critical_value():
    var, es = normal_forecasts(250, 0.025)
    returns = np.zeros(250)
    returns[:10] = -1.7 * 6.25 * es[0] / 10
    result = acerbi_szekely(returns, var, es, 0.025)
    assert result.statistic == pytest.approx(-0.70)
    assert result.p_value == pytest.approx(0.05, abs=0.01)


def test_acerbi_szekely_keeps_its_size_and_finds_a_tail_that_is_too_thin():
    var, es = normal_forecasts(500, 0.025)
    samples = np.random.default_rng(1).normal(size=(200, 500))
    right = [acerbi_szekely(x, var, es, 0.025).outcome for x in samples]
    assert 3 <= right.count("fails") <= 18
    # These losses breach as often as they should, but by twice as much.
    heavy = [acerbi_szekely(np.where(x < -var, 2 * x, x), var, es, 0.025) for x in samples[:20]]
    assert [each.outcome for each in heavy].count("fails") >= 14


def test_diebold_mariano_is_a_regression_with_newey_west_errors():
    returns = np.random.default_rng(2).normal(size=2000)
    right, wrong = (quantile_loss(returns, np.full(2000, var), 0.05) for var in (1.645, 1.0))
    regression = sm.OLS(wrong - right, np.ones(2000)).fit(cov_type="HAC", cov_kwds={"maxlags": 7})
    result = diebold_mariano(wrong, right, 0.05, "B")
    assert result.statistic == pytest.approx(regression.tvalues[0])
    assert "worse than B" in result.verdict
    assert "better than A" in diebold_mariano(right, wrong, 0.05, "A").verdict
    assert diebold_mariano(right, right, 0.05, "A").p_value == 1
    assert diebold_mariano(wrong[:1], right[:1], 0.05, "B").outcome == "too short"


def test_var_is_the_lower_quantile_and_es_the_mean_beyond_it():
    returns = np.random.default_rng(3).normal(size=650)
    (var,), (es,) = var_and_es(returns, [0.01])
    worst = np.sort(returns)
    assert var == -np.quantile(returns, 0.01, method="inverted_cdf")
    assert es == pytest.approx(-(worst[:6].sum() + worst[6] / 2) / 6.5)
    assert var_and_es(np.arange(100.0), [0.07])[0, 0] == -6


def test_monte_carlo_errors_are_the_spread_over_seeds():
    samples = np.random.default_rng(4).standard_t(6, (400, 5000))
    spread = np.std([var_and_es(x, [0.025])[:, 0] for x in samples], axis=0)
    stated = np.mean([monte_carlo_errors(x, 0.025) for x in samples], axis=0)
    assert stated == pytest.approx(spread, rel=0.12)


def test_contributions_to_es_are_those_of_the_normal_law():
    covariance = np.array([[1.0, 0.5, -0.4], [0.5, 2.0, -0.6], [-0.4, -0.6, 0.5]])
    positions = np.random.default_rng(5).multivariate_normal(np.zeros(3), covariance, 400_000)
    expected = covariance.sum(axis=1) / np.sqrt(covariance.sum()) * normal_forecasts(1, 0.05)[1]
    found = es_contributions(positions, 0.05)
    assert found == pytest.approx(expected, abs=0.02)
    assert found.sum() == pytest.approx(var_and_es(positions.sum(axis=1), [0.05])[1, 0])
