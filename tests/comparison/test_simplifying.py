import numpy as np
import pytest
from scipy import stats

from vine.comparison.simplifying import binned_tau
from vine.errors import InputError


def sample(seed, correlation, rows=600):
    random = np.random.default_rng(seed)
    given, (x, noise) = random.random(rows), random.normal(size=(2, rows))
    rho = correlation(given)
    return stats.norm.cdf(x), stats.norm.cdf(rho * x + np.sqrt(1 - rho**2) * noise), given


def test_a_tau_that_changes_with_the_given_variable_is_found():
    u, v, given = sample(1, lambda given: 1.6 * given - 0.8)
    binned = binned_tau(u, v, given)
    lowest = np.argsort(given)[:120]
    assert binned.tau[0] == pytest.approx(stats.kendalltau(u[lowest], v[lowest]).statistic)
    assert binned.p_value < 1e-6


def test_a_constant_tau_is_rejected_about_one_time_in_twenty():
    p_values = [binned_tau(*sample(seed, lambda _: 0.5), bins=3).p_value for seed in range(150)]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


def test_bins_keep_ties_together_and_never_run_empty():
    u, v, given = sample(2, lambda _: 0.3)
    given[:400] = 0.5
    bounds = binned_tau(u, v, given, bins=10).bounds
    assert np.histogram(given, bounds)[0].min() >= 20
    with pytest.raises(InputError, match="two bins of 20 rows"):
        binned_tau(u[-30:], v[-30:], given[-30:])
