import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vine.dependence.chi import chi_plot
from vine.dependence.dominance import points_below
from vine.dependence.kendall_function import independence_quantile, k_plot, lambda_function
from vine.errors import InputError


@pytest.fixture(scope="module")
def forty_rows(nine_uniforms):
    return nine_uniforms.AAPL[:40].to_numpy(), nine_uniforms.BAC[:40].to_numpy()


@given(rows=st.integers(1, 300), values=st.integers(1, 400), seed=st.integers(0, 99))
def test_points_below_equal_a_count_of_all_pairs(rows, values, seed):
    x, y = np.random.default_rng(seed).integers(0, values, (2, rows)).astype(float)
    expected = ((x <= x[:, None]) & (y <= y[:, None])).sum(axis=1) - 1
    assert points_below(x, y).tolist() == expected.tolist()


@pytest.mark.parametrize(("rows", "values"), [(2**14, 10**9), (2**15 + 1, 50), (70_001, 30_000)])
def test_points_below_equal_a_count_in_samples_larger_than_the_cache(rows, values):
    x, y = np.random.default_rng(1).integers(0, values, (2, rows)).astype(float)
    expected = [((x <= a) & (y <= b)).sum() - 1 for a, b in zip(x[::97], y[::97], strict=True)]
    assert points_below(x, y)[::97].tolist() == expected


def test_chi_plot_agrees_with_r(forty_rows, r_reference):
    expected = r_reference["first_40_rows_AAPL_BAC"]["chi_plot"]
    plot = chi_plot(*forty_rows)
    np.testing.assert_allclose(plot.chi, expected["chi"], rtol=0, atol=1e-10)
    np.testing.assert_allclose(plot.lambda_, expected["lambda"], rtol=0, atol=1e-10)
    assert plot.bound == pytest.approx(expected["control.bounds"][0], abs=1e-10)


@pytest.mark.parametrize(("tail", "side"), [("lower", -1), ("upper", 1)])
def test_a_tail_is_the_part_of_rs_plot_beyond_both_medians(forty_rows, r_reference, tail, side):
    expected = r_reference["first_40_rows_AAPL_BAC"]["chi_plot"]
    x, y = forty_rows
    inner = (x > x.min()) & (x < x.max()) & (y > y.min()) & (y < y.max())
    in_tail = ((side * (x - np.median(x)) > 0) & (side * (y - np.median(y)) > 0))[inner]
    plot = chi_plot(x, y, tail)
    assert len(plot.chi) > 5
    np.testing.assert_allclose(plot.chi, np.array(expected["chi"])[in_tail], rtol=0, atol=1e-10)
    np.testing.assert_allclose(plot.lambda_, np.array(expected["lambda"])[in_tail], atol=1e-10)


def test_chi_is_a_correlation_of_indicators_also_with_ties():
    x, y = np.random.default_rng(1).integers(0, 6, (2, 80)).astype(float)
    plot = chi_plot(x, x + y)
    assert len(plot.rows) > 40
    for row, chi in zip(plot.rows, plot.chi, strict=True):
        below = [np.delete(series <= series[row], row) for series in (x, x + y)]
        assert chi == pytest.approx(np.corrcoef(below)[0, 1], abs=1e-12)


def test_chi_is_one_or_minus_one_under_perfect_dependence():
    x = np.arange(20.0)
    assert chi_plot(x, x).chi == pytest.approx(np.ones(18))
    assert chi_plot(x, -x).chi == pytest.approx(-np.ones(18))
    assert chi_plot(x, -x, "lower").share_outside == 0


def test_k_plot_agrees_with_r(forty_rows, r_reference):
    expected = r_reference["first_40_rows_AAPL_BAC"]["k_plot"]
    plot = k_plot(*forty_rows)
    np.testing.assert_allclose(plot.observed, expected["Hi.sort"], rtol=0, atol=1e-10)
    # R integrates at its default tolerance of about 1e-4. The next test is the sharp one.
    np.testing.assert_allclose(plot.expected, expected["W.in"], rtol=0, atol=1e-5)


@pytest.mark.parametrize(("n", "i"), [(3, 1), (40, 1), (40, 17), (40, 40), (650, 650)])
def test_expected_order_statistics_equal_their_integral(n, i):
    def moment(w):
        k = w - w * mpmath.log(w)
        density = n * mpmath.binomial(n - 1, i - 1) * k ** (i - 1) * (1 - k) ** (n - i)
        return -w * mpmath.log(w) * density

    expected = float(mpmath.quad(moment, [0, 0.001, 0.01, 0.1, 0.5, 0.9, 0.97, 1]))
    assert k_plot(np.arange(n), np.arange(n)).expected[i - 1] == pytest.approx(expected, rel=1e-10)


def test_lambda_function_of_independent_series_is_t_log_t():
    x, y = np.random.default_rng(2).random((2, 20_000))
    t = np.linspace(0.05, 0.95, 19)
    np.testing.assert_allclose(lambda_function(x, y, t), t * np.log(t), atol=0.01)
    np.testing.assert_allclose(independence_quantile(t - t * np.log(t)), t, rtol=1e-10)


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, 2, 3], [1, 2], "equally long"),
        ([1, 2], [1, 2], "at least 3 rows"),
        ([1, 1, 1], [1, 2, 3], "constant"),
        ([1, np.nan, 3], [1, 2, 3], "missing"),
        (np.eye(3), [1, 2, 3], "single series"),
    ],
)
def test_bad_pairs_are_refused(x, y, cause):
    with pytest.raises(InputError, match=cause):
        chi_plot(x, y)
