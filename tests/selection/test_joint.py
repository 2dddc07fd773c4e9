from dataclasses import replace

import numpy as np
import pytest
from statsmodels.tools.numdiff import approx_fprime, approx_hess3

import vine
from vine.models.vine import Vine
from vine.recipes import AutoVine, Edge, EdgeChoice, JointVine, ManualVine, MultivariateCopula

EDGES = Edge(0, 1), Edge(2, 1), Edge(2, 3), Edge(0, 2, frozenset({1})), Edge(3, 1, frozenset({2}))
EDGES += (Edge(0, 3, frozenset({1, 2})),)
TRUTH = Vine(
    tuple("ABCD"),
    {
        EDGES[0]: vine.pair_copula("student", 0.7, 4),
        EDGES[1]: vine.pair_copula("tawn1", 3, 0.6, rotation=90),
        EDGES[2]: vine.pair_copula("gumbel", 2, rotation=180),
        EDGES[3]: vine.pair_copula("clayton", 1.5),
        EDGES[4]: vine.pair_copula("frank", -4),
        EDGES[5]: vine.pair_copula("gaussian", 0.4),
    },
)
U = TRUTH.sample(400, seed=1)
CHOICES = tuple(EdgeChoice(e, c.family.name, c.rotation) for e, c in TRUTH.copulas.items())


def test_nine_stocks_reach_rs_joint_maximum(nine_uniforms):
    start = vine.select_vine(nine_uniforms)
    fit = vine.fit_jointly(start, nine_uniforms)
    # R VineCopula 2.6.1 converges there, with the defaults of RVineMLE.
    assert fit.loglik == pytest.approx(1974.988, abs=0.01)
    peer = vine.to_pyvinecopulib(fit.model)
    assert peer.loglik(nine_uniforms.to_numpy()) == pytest.approx(fit.loglik, abs=1e-4)
    assert fit.edges.family.equals(start.edges.family)
    assert fit.edges.loglik.sum() == pytest.approx(fit.loglik)
    assert fit.recipe == JointVine(AutoVine())


def test_peak_and_errors_equal_those_of_differencing_the_whole_likelihood():
    fit = JointVine(ManualVine(TRUTH.names, CHOICES)).fit(U)

    def loglik(values):
        rest = iter(values)
        copulas = {
            edge: replace(copula, parameters=tuple(next(rest) for _ in copula.parameters))
            for edge, copula in fit.model.copulas.items()
        }
        return Vine(TRUTH.names, copulas).logpdf(U).sum()

    peak = np.concatenate(fit.edges.parameters)
    errors = np.sqrt(np.linalg.inv(-approx_hess3(peak, loglik)).diagonal())
    assert np.concatenate(fit.standard_errors(U)) == pytest.approx(errors, rel=1e-3)
    assert np.abs(approx_fprime(peak, loglik, centered=True) * errors).max() < 0.01


def test_a_pin_stays_and_has_no_error():
    pinned = EdgeChoice(EDGES[0], "student", pinned=(None, 9.0))
    fit = JointVine(ManualVine(TRUTH.names, (pinned, *CHOICES[1:]))).fit(U)
    assert fit.edges.parameters[0][1] == 9.0
    assert [error is None for error in fit.standard_errors(U)[0]] == [False, True]


@pytest.mark.parametrize("options", [{"truncate": 0}, {"families": ["independence"]}])
def test_a_vine_without_parameters_is_left_as_it_is(options):
    assert vine.fit_jointly(vine.select_vine(U, **options), U).loglik == 0


def test_what_cannot_be_fitted_jointly_is_refused():
    with pytest.raises(vine.InputError, match="other data"):
        vine.fit_jointly(vine.select_vine(U, truncate=1), U.iloc[1:])
    with pytest.raises(vine.InputError, match="vine's recipe"):
        JointVine(MultivariateCopula("gaussian"))
    with pytest.raises(vine.InputError, match="kernel estimate"):
        vine.fit_jointly(vine.select_vine(U, families=["kernel"], truncate=2), U)
