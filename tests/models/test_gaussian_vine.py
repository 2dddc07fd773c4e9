import numpy as np
import pandas as pd
import pytest
from scipy import stats

import vine
from vine.models.vine import Vine
from vine.structure.counting import random_vine


@pytest.mark.parametrize("size", range(2, 10))
def test_density_is_the_gaussian_copulas_whatever_the_structure(size):
    random, names = np.random.default_rng(size), tuple("ABCDEFGHI"[:size])
    matrix = pd.DataFrame(np.corrcoef(random.normal(size=(size, 3 * size))), names, names)
    x = random.multivariate_normal(np.zeros(size), matrix, 200)
    expected = stats.multivariate_normal(cov=matrix).logpdf(x) - stats.norm.logpdf(x).sum(axis=1)
    independence = vine.pair_copula("independence")
    for seed in range(3):
        like = Vine(names, dict.fromkeys(random_vine(names, seed).edges, independence))
        model = vine.gaussian_vine(matrix.iloc[::-1, ::-1], like)
        assert model.structure == like.structure
        assert model.logpdf(stats.norm.cdf(x)) == pytest.approx(expected, abs=1e-8)
        assert vine.correlation_matrix(model).to_numpy() == pytest.approx(matrix.values, abs=1e-12)


def test_a_truncated_vine_has_the_matrix_of_its_density(nine_uniforms):
    model = vine.select_vine(nine_uniforms, families=["gaussian"], truncate=2).model
    again = vine.gaussian_vine(vine.correlation_matrix(model))
    assert again.logpdf(nine_uniforms) == pytest.approx(model.logpdf(nine_uniforms), abs=1e-8)


def test_what_is_not_gaussian_is_refused(nine_uniforms):
    with pytest.raises(vine.InputError, match="is Frank"):
        vine.correlation_matrix(vine.select_vine(nine_uniforms, "r", ["frank"], truncate=1).model)
    with pytest.raises(vine.InputError, match="positive definite"):
        vine.gaussian_vine([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
