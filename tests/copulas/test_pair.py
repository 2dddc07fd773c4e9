import pickle

import numpy as np
import pytest
from scipy import integrate

import vine


def test_frank_and_clayton_at_zero_are_independence():
    u, v = np.array([0.2, 1e-10, 0.9]), np.array([0.7, 0.5, 1 - 1e-10])
    for copula in (vine.pair_copula("frank", 0), vine.pair_copula("clayton", 0)):
        np.testing.assert_allclose(copula.cdf(u, v), u * v, rtol=1e-12)
        np.testing.assert_allclose(copula.logpdf(u, v), 0, atol=1e-12)
        np.testing.assert_allclose([copula.h1(u, v), copula.h1_inverse(u, v)], [v, v], rtol=1e-12)
        assert (copula.tau, copula.rho) == pytest.approx((0, 0), abs=1e-12)


def debye(order, x):
    return order / x**order * integrate.quad(lambda t: t**order / np.expm1(t), 0, x)[0]


@pytest.mark.parametrize(
    ("arguments", "tau", "rho"),
    [
        (("joe", 2), 2 - np.pi**2 / 6, None),
        (("frank", 5), 1 - 0.8 * (1 - debye(1, 5)), 1 - 2.4 * (debye(1, 5) - debye(2, 5))),
        (("amh", 1), 1 / 3, 4 * np.pi**2 - 39),
        (("amh", -1), (5 - 8 * np.log(2)) / 3, 33 - 48 * np.log(2)),
        (("clayton", -1), -1, -1),
        (("clayton", -0.5), -1 / 3, -7 / 15),
        (("tawn", 4, 1, 1), 0.75, vine.pair_copula("gumbel", 4).rho),
        (("student", 0.5, 1e9), 1 / 3, 6 / np.pi * np.arcsin(0.25)),
    ],
)
def test_tau_and_rho_equal_their_closed_forms(arguments, tau, rho):
    copula = vine.pair_copula(*arguments)
    assert copula.tau == pytest.approx(tau, abs=1e-10)
    assert rho is None or copula.rho == pytest.approx(rho, abs=1e-8)


def test_negative_clayton_has_no_mass_in_the_lower_corner():
    copula = vine.pair_copula("clayton", -0.5)
    assert (copula.cdf(0.1, 0.2), copula.pdf(0.1, 0.2)) == (0, 0)
    assert copula.h1(0.1, 0.2) == pytest.approx(0, abs=1e-99)
    u, v = copula.sample(2000, seed=1).T
    assert (np.sqrt(u) + np.sqrt(v) > 1).all()
    np.testing.assert_allclose(copula.h1(u, v), 1 + (np.sqrt(v) - 1) / np.sqrt(u), atol=1e-12)
    assert vine.pair_copula("clayton", tau=-1 / 3).parameters == pytest.approx((-0.5,))


def test_arguments_broadcast_and_numbers_give_numbers():
    copula = vine.pair_copula("bb1", 0.5, 1.5, rotation=90)
    grid = np.linspace(0.1, 0.9, 4)
    for function in (
        copula.cdf,
        copula.pdf,
        copula.h1,
        copula.h2,
        copula.h1_inverse,
        copula.h2_inverse,
    ):
        table = function(grid[:, None], grid[:3])
        assert table.shape == (4, 3)
        assert isinstance(function(0.9, 0.1), float)
        assert function(0.9, 0.1) == pytest.approx(table[3, 0], rel=1e-12)
        assert function([], []).shape == (0,)


def test_exact_zero_and_one_stay_exact_in_distribution_functions():
    copula = vine.pair_copula("gumbel", 3, rotation=270)
    for function in (copula.h1, copula.h1_inverse):
        assert function(0.3, [0, 1]).tolist() == [0, 1]
    assert copula.kendall_function([0, 1]).tolist() == [0, 1]


def test_any_one_parameter_can_be_solved_from_tau():
    assert vine.pair_copula("bb1", 2, None, tau=0.75).parameters == pytest.approx((2, 2))
    assert vine.pair_copula("student", None, 4, tau=1 / 3).parameters == pytest.approx((0.5, 4))


def test_a_constructed_copula_can_be_sent_to_another_process():
    copula = vine.pair_copula("mix(student,bb8)", 0.5, 4, 3, 0.7, 0.4)
    received = pickle.loads(pickle.dumps(copula))
    assert received == copula
    assert received.pdf(0.2, 0.3) == copula.pdf(0.2, 0.3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: vine.pair_copula("gumble", 2), "no family 'gumble'"),
        (lambda: vine.pair_copula("gumbel", 0.5), r"θ in \[1, 10000\], not 0.5"),
        (lambda: vine.pair_copula("gaussian", 1), r"ρ in \(-1, 1\)"),
        (lambda: vine.pair_copula("frank", float("nan")), "not nan"),
        (lambda: vine.pair_copula("frank", "2"), "not '2'"),
        (lambda: vine.pair_copula("student", 0.5), "takes ρ and ν"),
        (lambda: vine.pair_copula("joe", 2, rotation=45), "rotation must be"),
        (lambda: vine.pair_copula("amh", tau=0.5), "nearest is 0.3333"),
        (lambda: vine.pair_copula("gumbel", tau=-0.2), "nearest is 0"),
        (lambda: vine.pair_copula("gumbel", 2, tau=0.5), "put None"),
        (lambda: vine.pair_copula("joe", 2).cdf(1.5, 0.5), "from 0 to 1, not 1.5"),
        (lambda: vine.pair_copula("joe", 2).pdf(np.nan, 0.5), "not nan"),
        (lambda: vine.pair_copula("joe", 2).h1([0.1, 0.2], [0.1] * 3), "shapes"),
        (lambda: vine.pair_copula("joe", 2).sample(0), "number of draws"),
        (lambda: vine.pair_copula("joe", 2).sample(5, seed=-1), "seed"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(vine.InputError, match=cause):
        call()
