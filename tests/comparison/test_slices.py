import numpy as np
import pytest
from scipy import stats

from vine.comparison.slices import LEVELS, slices
from vine.copulas.pair import pair_copula
from vine.models.vine import Vine
from vine.structure.edge import Edge


def gaussian_vine(partial):
    return Vine(
        ("Z", "X", "Y"),
        {
            Edge(0, 1): pair_copula("gaussian", 0.6),
            Edge(0, 2): pair_copula("gaussian", -0.3),
            Edge(1, 2, frozenset({0})): pair_copula("gaussian", partial),
        },
    )


def test_a_gaussian_vines_slices_are_the_conditional_normal_densities():
    cut = slices(gaussian_vine(0.4), "X", "Y", "Z")
    grid = np.stack(np.meshgrid(cut.scores, cut.scores), axis=-1)
    loadings = np.array([0.6, -0.3])
    spread = np.sqrt(1 - loadings**2)
    covariance = np.outer(spread, spread) * [[1, 0.4], [0.4, 1]]
    for level, density in zip(LEVELS, cut.normal_density, strict=True):
        law = stats.multivariate_normal(loadings * stats.norm.ppf(level), covariance)
        np.testing.assert_allclose(density, law.pdf(grid), rtol=1e-8)


def test_the_distance_of_two_slices_is_the_share_of_probability_that_differs():
    plus, minus = (slices(gaussian_vine(r), "X", "Y", "Z", points=301) for r in (0.5, -0.5))
    # Each exceeds the other in two quadrants, whose probabilities differ by 2 arcsin(r) / π.
    assert plus.distance(minus) == pytest.approx([1 / 3] * 3, abs=2e-3)
    assert plus.distance(plus).tolist() == [0, 0, 0]
