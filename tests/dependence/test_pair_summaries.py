import numpy as np
import pandas as pd
import pytest
from scipy import stats

from vine.dependence.clustering import clustered_order
from vine.dependence.kendall import tau_matrix
from vine.dependence.pairs import tied_share, untied
from vine.dependence.rolling import RollingTau, rolling_tau
from vine.dependence.scales import normal_scores, thinned
from vine.dependence.spearman import spearman_rho
from vine.dependence.tails import lower_tail_curve, wilson_interval
from vine.errors import InputError


def correlated(rows, seed, rho=0.6):
    return np.random.default_rng(seed).multivariate_normal([0, 0], [[1, rho], [rho, 1]], rows).T


def test_spearman_agrees_with_scipy_on_tied_data():
    x, y = correlated(200, 1).round()
    assert spearman_rho(x, y) == pytest.approx(stats.spearmanr(x, y).statistic, abs=1e-12)


def test_breaking_ties_keeps_the_order_and_invents_no_dependence():
    generator = np.random.default_rng(1)
    x, y = generator.normal(size=(2, 5000)) * (generator.random((2, 5000)) > 0.6)
    u, v = untied(x, generator), untied(y, generator)
    assert tied_share(x) == pytest.approx(0.6, abs=0.02)
    assert tied_share(u) == 0
    assert (np.diff(x[np.argsort(u)]) >= 0).all()
    assert abs(stats.kendalltau(u, v).statistic) < 0.03


def test_tail_curve_counts_joint_lows():
    x, y = correlated(400, 2)
    curve = lower_tail_curve(x, y)
    u, v = stats.rankdata([x, y], axis=1) / 400
    expected = [np.mean((u <= q) & (v <= q)) / q for q in curve.levels]
    np.testing.assert_allclose(curve.share, expected)
    assert curve.levels[[0, -1]].tolist() == [5 / 400, 0.5]


def test_tail_band_covers_the_true_curve():
    truth = stats.multivariate_normal(cov=[[1, 0.6], [0.6, 1]]).cdf([stats.norm.ppf(0.01)] * 2)
    curves = [lower_tail_curve(*correlated(500, seed), most_levels=2) for seed in range(200)]
    assert np.mean([each.low[0] <= truth / 0.01 <= each.high[0] for each in curves]) > 0.92


def test_tail_curve_never_splits_tied_values():
    x = np.repeat(np.arange(10.0), 10)
    curve = lower_tail_curve(x, x)
    assert curve.levels.tolist() == [0.1, 0.2, 0.3, 0.4, 0.5]
    assert (curve.share == 1).all()


@pytest.mark.parametrize("count", [0, 3, 20])
def test_wilson_interval_agrees_with_scipy(count):
    expected = stats.binomtest(count, 20).proportion_ci(method="wilson")
    assert wilson_interval(count, 20) == pytest.approx((expected.low, expected.high))


def test_rolling_tau_is_tau_of_each_window_and_has_gaps_where_a_series_stands_still():
    x, y = correlated(120, 3)
    x[:35] = 0
    result = rolling_tau(x, y, 30)
    windows = [slice(last - 29, last + 1) for last in result.last_rows[6:]]
    assert np.isnan(result.tau[:6]).all()
    assert result.tau[6:] == pytest.approx([stats.kendalltau(x[w], y[w])[0] for w in windows])
    assert result.last_rows[[0, -1]].tolist() == [29, 119]
    with pytest.raises(InputError, match="at most 120"):
        rolling_tau(x, y, 121)


def test_windows_without_a_tau_do_not_count_as_inside_the_band():
    taus = np.array([np.nan, np.nan, 0.5, 0.9])
    assert RollingTau(5, np.arange(4, 8), taus, overall=0.5, margin=0.1).share_outside == 0.5


@pytest.mark.parametrize(("digits", "window"), [(8, 100), (0, 100), (8, 15)])
def test_rolling_band_holds_95_percent_under_constant_dependence(digits, window):
    result = rolling_tau(*correlated(60_000, 4).round(digits), window, most_windows=600)
    assert result.share_outside == pytest.approx(0.05, abs=0.025)


def test_clustering_puts_related_columns_together_whatever_their_sign():
    generator = np.random.default_rng(5)
    factors = generator.normal(size=(300, 3))
    values = np.hstack([factors, -factors]) + 0.4 * generator.normal(size=(300, 6))
    frame = pd.DataFrame(values, columns=["a1", "b1", "c1", "a2", "b2", "c2"])
    groups = [name[0] for name in clustered_order(tau_matrix(frame))]
    assert groups[::2] == groups[1::2]


def test_thinning_keeps_the_tails_and_says_so():
    x, y = correlated(50_000, 6)
    thinning = thinned(x, y)
    ends = np.concatenate([np.argsort(series)[np.r_[:100, -100:0]] for series in (x, y)])
    assert len(np.unique(thinning.rows)) == 1200
    assert np.isin(ends, thinning.rows).all()
    assert "400 most extreme of 50,000" in thinning.note
    assert thinned(x[:1200], y[:1200]).note == ""


def test_normal_scores_stay_finite_at_the_edges():
    scores = normal_scores(np.array([0, 0.25, 1]))
    assert scores == pytest.approx(stats.norm.ppf([0.125, 0.25, 0.875]))
