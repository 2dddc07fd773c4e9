import numpy as np
import pytest
from scipy import stats

import vine
from vine.dependence.kendall import independence_test_of_tau, kendall_tau, tau_matrix


@pytest.mark.parametrize("rows", [2, 3, 63, 64, 65, 700, 4096, 4097, 20_001])
@pytest.mark.parametrize("decimals", [12, 1, 0])
def test_tau_b_equals_scipys(rows, decimals):
    rng = np.random.default_rng(rows)
    data = (rng.normal(size=(rows, 4)) + rng.normal(size=(rows, 1)) * [1, -1, 2, 0]).round(decimals)
    data[:2] = [[-9], [9]]
    data[:, 3] += rng.random(rows)
    expected = [[stats.kendalltau(x, y).statistic for x in data.T] for y in data.T]
    np.testing.assert_allclose(tau_matrix(data), expected, atol=1e-14)


def test_tau_matrix_equals_rs_and_keeps_names(nine_uniforms, r_reference):
    matrix = tau_matrix(nine_uniforms)
    np.testing.assert_allclose(
        matrix, r_reference["nine_stocks_uniform"]["kendall_tau"], atol=1e-13
    )
    assert list(matrix.index) == list(matrix.columns) == list(nine_uniforms.columns)


def test_independence_test_equals_rs(nine_uniforms, r_reference):
    expected = r_reference["first_40_rows_AAPL_BAC"]["independence_test"]
    result = independence_test_of_tau(
        kendall_tau(nine_uniforms.AAPL[:40], nine_uniforms.BAC[:40]), 40
    )
    assert result.statistic == pytest.approx(expected["statistic"], abs=1e-12)
    assert result.p_value == pytest.approx(expected["p.value"], abs=1e-12)


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, 1, 1], [1, 2, 3], "constant"),
        ([1, 2], [1, 2, 3], "length"),
        ([1, np.nan], [1, 2], "missing"),
    ],
)
def test_series_without_a_tau_are_refused(x, y, cause):
    with pytest.raises(vine.InputError, match=cause):
        kendall_tau(x, y)
