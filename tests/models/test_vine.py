import numpy as np
import pandas as pd
import pytest
from scipy import stats

import vine
from vine.models.vine import Vine
from vine.structure.counting import random_vine
from vine.structure.edge import Edge
from vine.structure.shapes import d_vine

NAMES = tuple("ABCDE")
CORRELATION = np.corrcoef(np.random.default_rng(3).normal(size=(5, 8)))


def gaussian_vine(structure):
    copulas = {}
    for edge in structure.edges:
        places = [edge.first, edge.second, *edge.given]
        precision = np.linalg.inv(CORRELATION[np.ix_(places, places)])
        partial = -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1])
        copulas[edge] = vine.pair_copula("gaussian", partial)
    return Vine(NAMES, copulas)


def asymmetric_vine(seed, depth=4):
    rng = np.random.default_rng(seed)
    kinds = [
        ("tawn1", 2.5, 0.5),
        ("clayton", 1.2),
        ("bb7", 1.5, 0.8),
        ("student", 0.4, 4),
        ("joe", 1.8),
    ]
    edges = [edge for edge in random_vine(NAMES, seed).edges if edge.tree <= depth]
    return Vine(
        NAMES,
        {
            edge.swapped() if rng.random() < 0.5 else edge: vine.pair_copula(
                *kinds[rng.integers(5)], rotation=90 * rng.integers(4)
            )
            for edge in edges
        },
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_gaussian_vine_is_the_gaussian_copula_even_far_in_the_tails(seed):
    u = np.vstack([np.random.default_rng(seed).random((50, 5)), [0.999, 0.001, 0.999, 1e-4, 0.5]])
    z = stats.norm.ppf(u)
    expected = stats.multivariate_normal(cov=CORRELATION).logpdf(z) - stats.norm.logpdf(z).sum(1)
    found = gaussian_vine(random_vine(NAMES, seed)).logpdf(u)
    np.testing.assert_allclose(found, expected, rtol=1e-10, atol=1e-10)


@pytest.mark.parametrize(("seed", "depth"), [(0, 4), (1, 4), (2, 2), (3, 1)])
def test_the_rosenblatt_transform_has_the_density_as_its_jacobian(seed, depth):
    model = asymmetric_vine(seed, depth)
    u = model.inverse_rosenblatt(np.random.default_rng(seed).uniform(0.1, 0.9, (20, 5))).to_numpy()
    steps = 1e-6 * np.eye(5)
    slopes = [
        (model.rosenblatt(u + step) - model.rosenblatt(u - step)).iloc[:, place] / 2e-6
        for place, step in enumerate(steps)
    ]
    np.testing.assert_allclose(np.log(slopes).sum(axis=0), model.logpdf(u), atol=1e-5)
    np.testing.assert_allclose(model.inverse_rosenblatt(model.rosenblatt(u)), u, atol=1e-8)


def test_a_vine_cut_after_tree_one_simulates_its_pairs():
    model = asymmetric_vine(5, depth=1)
    sample = model.sample(12_000, seed=1)
    assert list(sample.columns) == list(NAMES)
    assert sample.equals(model.sample(12_000, seed=1))
    for edge, copula in model.copulas.items():
        u, v = sample.iloc[:, edge.first], sample.iloc[:, edge.second]
        for a, b in [(0.2, 0.7), (0.7, 0.2), (1, 0.4)]:
            assert ((u <= a) & (v <= b)).mean() == pytest.approx(copula.cdf(a, b), abs=0.015)


def test_a_vine_without_edges_is_independence():
    model = Vine(NAMES, {})
    w = np.random.default_rng(1).random((4, 5))
    assert model.logpdf(w).tolist() == [0] * 4
    assert (model.inverse_rosenblatt(w).to_numpy() == w).all()


def test_conditional_draws_match_the_gaussian_closed_form():
    model = gaussian_vine(d_vine(NAMES, NAMES))
    sample = model.sample(40_000, seed=2, given={"C": 0.01, "B": 0.8})
    assert (sample.C == 0.01).all()
    known, rest = [1, 2], [0, 3, 4]
    slope = CORRELATION[np.ix_(rest, known)] @ np.linalg.inv(CORRELATION[np.ix_(known, known)])
    z = stats.norm.ppf(sample.iloc[:, rest])
    np.testing.assert_allclose(z.mean(axis=0), slope @ stats.norm.ppf([0.8, 0.01]), atol=0.02)
    covariance = CORRELATION[np.ix_(rest, rest)] - slope @ CORRELATION[np.ix_(known, rest)]
    np.testing.assert_allclose(np.cov(z.T), covariance, atol=0.02)


def test_a_structure_that_cannot_be_conditioned_says_so():
    model = gaussian_vine(d_vine(NAMES, NAMES))
    with pytest.raises(vine.InputError, match="no exact draw given A and E"):
        model.sample(10, given={"A": 0.1, "E": 0.1})
    with pytest.raises(vine.InputError, match="no variable Z"):
        model.sample(10, given={"Z": 0.1})
    with pytest.raises(vine.InputError, match="must be a dict"):
        model.sample(10, given=pd.Series({"A": 0.1}))


def test_pair_data_are_the_h_functions_of_the_parents():
    left, right = vine.pair_copula("tawn2", 3, 0.4), vine.pair_copula("clayton", 2, rotation=90)
    model = Vine(tuple("ABC"), {Edge(0, 1): left, Edge(1, 2): right})
    u = np.random.default_rng(1).random((30, 3))
    first, second = model.pair_data(u, Edge(0, 2, frozenset({1})))
    np.testing.assert_allclose(first, left.h2(u[:, 0], u[:, 1]), atol=1e-14)
    np.testing.assert_allclose(second, right.h1(u[:, 1], u[:, 2]), atol=1e-14)


def test_columns_are_matched_by_name():
    model = asymmetric_vine(1)
    sample = model.sample(5, seed=1).set_axis(pd.date_range("2020-01-01", periods=5))
    assert (model.logpdf(sample[list("EDCBA")]) == model.logpdf(sample.to_numpy())).all()
    assert model.rosenblatt(sample).index.equals(sample.index)
    assert model.logpdf(sample.iloc[0]) == pytest.approx(model.logpdf(sample)[0])
    with pytest.raises(vine.InputError, match="about E, which the data do not have"):
        model.logpdf(sample.rename(columns={"E": "Z"}))
    with pytest.raises(vine.InputError, match="has 5 variables, but the data have 4"):
        model.logpdf(sample.iloc[:, :4])
