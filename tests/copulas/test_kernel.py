import numpy as np
import pytest
from scipy import stats

import vine
from vine.copulas.families.kernel import Kernel
from vine.copulas.kernel_smoothing import KNOTS

TRUTH = vine.pair_copula("tawn1", 4, 0.4, rotation=90)
POINTS = np.random.default_rng(1).random((2, 200))


def estimate(sample):
    return vine.select_pair(vine.pseudo_observations(sample), ["kernel"])


@pytest.fixture(scope="module")
def kernel():
    return estimate(TRUTH.sample(800, seed=1)).copula


@pytest.mark.parametrize(
    "sample",
    [
        TRUTH.sample(30, seed=1),
        TRUTH.sample(3000, seed=1),
        TRUTH.sample(300, seed=1).round(),
        vine.pair_copula("gaussian", 0.99999).sample(500, seed=1),
        vine.pair_copula("gaussian", -0.99999).sample(5000, seed=1),
    ],
    ids=["short", "long", "binary", "equal", "opposite"],
)
def test_margins_are_uniform(sample):
    copula, u = estimate(sample).copula, POINTS[0][:, None]
    assert np.trapezoid(copula.pdf(u, KNOTS), KNOTS) == pytest.approx(1, abs=1e-7)
    assert np.trapezoid(copula.pdf(KNOTS, u), KNOTS) == pytest.approx(1, abs=1e-7)


def test_functions_are_each_others_derivatives(kernel):
    (u, v), d = POINTS, 1e-7
    for slope, rise in (
        (kernel.h1(u, v), kernel.cdf(u + d, v) - kernel.cdf(u - d, v)),
        (kernel.h2(u, v), kernel.cdf(u, v + d) - kernel.cdf(u, v - d)),
        (kernel.pdf(u, v), kernel.h1(u, v + d) - kernel.h1(u, v - d)),
    ):
        assert slope == pytest.approx(rise / (2 * d), abs=1e-6)


def test_inverses_hold_into_the_tails(kernel):
    u, p = POINTS[0][:, None], np.array([1e-30, 1e-9, 0.2, 0.5, 0.9, 1 - 1e-9])
    expected = pytest.approx(np.broadcast_to(p, (200, 6)), rel=1e-9, abs=0)
    assert kernel.h1(u, kernel.h1_inverse(u, p)) == expected
    assert kernel.h2(kernel.h2_inverse(p, u), u) == expected


def test_tau_and_rho_are_those_of_its_samples(kernel):
    sample = kernel.sample(100_000, seed=2).T
    assert kernel.tau == pytest.approx(stats.kendalltau(*sample).statistic, abs=0.006)
    assert kernel.rho == pytest.approx(stats.spearmanr(*sample).statistic, abs=0.009)


def test_degrees_of_freedom_are_what_the_fit_flatters_itself_by():
    fresh, flattery, degrees = TRUTH.sample(20_000, seed=0).T, [], []
    for seed in range(1, 9):
        u = np.asarray(vine.pseudo_observations(TRUTH.sample(600, seed=seed)))
        fit = estimate(u)
        loss = 600 * (TRUTH.logpdf(*fresh) - fit.copula.logpdf(*fresh)).mean()
        flattery.append(fit.loglik - TRUTH.logpdf(*u.T).sum() + loss)
        degrees.append(fit.n_parameters)
    assert np.mean(degrees) == pytest.approx(np.mean(flattery), rel=0.25)


def test_a_vine_takes_it_only_where_no_formula_fits():
    x = np.random.default_rng(1).normal(size=(600, 3))
    x[:, 1] = x[:, 0] ** 2 + 0.5 * x[:, 1]
    x[:, 2] += x[:, 0]
    u = vine.pseudo_observations(x)
    fit = vine.recipes.ManualVine(
        ("V1", "V2", "V3"),
        tuple(vine.recipes.EdgeChoice(vine.recipes.Edge(0, other)) for other in (1, 2)),
        vine.recipes.PairSettings(("core", "kernel")),
    ).fit(u)
    assert fit.edges.family.tolist() == ["kernel", "gaussian"]
    w = fit.model.rosenblatt(u)
    assert fit.model.inverse_rosenblatt(w).to_numpy() == pytest.approx(np.asarray(u), abs=1e-9)
    with pytest.raises(vine.InputError, match=r"(?i)kernel"):
        vine.to_pyvinecopulib(fit.model)


def test_it_cannot_be_made_up():
    with pytest.raises(vine.InputError, match="estimated from data"):
        vine.pair_copula("kernel")
    with pytest.raises(vine.InputError, match="not the density"):
        Kernel(np.full((len(KNOTS),) * 2, 2.0), 3.0)
