"""Pair copulas against arithmetic of hundreds of digits."""

from pathlib import Path

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from scipy import special

import vine
from vine.copulas.probability import Probability
from vine.copulas.student_t import t_probability, t_quantile

TABLE = pd.read_csv(Path(__file__).parents[1] / "reference" / "pair_copulas.csv")


@pytest.mark.parametrize(
    ("case", "rows"),
    list(TABLE.groupby(["family", "parameters"])),
    ids=lambda x: " ".join(x) if isinstance(x, tuple) else "",
)
def test_every_row_of_the_reference_table(case, rows):
    for rotation, at in rows.groupby("rotation"):
        copula = vine.pair_copula(case[0], *map(float, case[1].split()), rotation=rotation)
        assert copula.logpdf(at.u, at.v) == pytest.approx(at.logpdf.to_numpy(), rel=1e-9, abs=1e-9)
        for name in ("cdf", "h1", "h2"):
            np.testing.assert_allclose(
                getattr(copula, name)(at.u, at.v), at[name], atol=1e-9, rtol=0
            )


def norm(x, y, power):
    return (x**power + y**power) ** (1 / power)


def frank_power(u, v, t, d):
    x, y = (-mp.log(mp.expm1(-t * w) / mp.expm1(-t)) for w in (u, v))
    return -mp.log(1 + mp.expm1(-t) * mp.exp(-norm(x, y, d))) / t


def bb6(u, v, t, d):
    x, y = (-mp.log(1 - (1 - w) ** t) for w in (u, v))
    return 1 - (1 - mp.exp(-norm(x, y, d))) ** (1 / t)


def bb7(u, v, t, d):
    x, y = ((1 - (1 - w) ** t) ** -d for w in (u, v))
    return 1 - (1 - (x + y - 1) ** (-1 / d)) ** (1 / t)


def bb8(u, v, t, d):
    x, y, eta = (1 - (1 - d * w) ** t for w in (u, v, 1))
    return (1 - (1 - x * y / eta) ** (1 / t)) / d


def tawn(u, v, t, a, b):
    return u ** (1 - a) * v ** (1 - b) * mp.exp(-norm(-a * mp.log(u), -b * mp.log(v), t))


# Each definition, with parameters that the table does not have.
DEFINITIONS = {
    "clayton": (lambda u, v, t: (u**-t + v**-t - 1) ** (-1 / t), [[1e-9], [0.7], [45]]),
    "gumbel": (lambda u, v, t: tawn(u, v, t, 1, 1), [[1 + 1e-9], [3], [45]]),
    "frank": (lambda u, v, t: frank_power(u, v, t, 1), [[-300], [-1e-9], [120]]),
    "joe": (lambda u, v, t: bb8(u, v, t, 1), [[1 + 1e-9], [4], [45]]),
    "amh": (lambda u, v, t: u * v / (1 - t * (1 - u) * (1 - v)), [[-1], [1e-9], [1]]),
    "gumbel-barnett": (lambda u, v, t: u * v * mp.exp(-t * mp.log(u) * mp.log(v)), [[1e-9], [1]]),
    "bb1": (
        lambda u, v, t, d: (1 + norm(u**-t - 1, v**-t - 1, d)) ** (-1 / t),
        [[1e-6, 7], [7, 1], [6, 7]],
    ),
    "bb6": (bb6, [[1, 8], [40, 1], [6, 7]]),
    "bb7": (bb7, [[1, 25], [40, 1e-4], [6, 25]]),
    "bb8": (bb8, [[1.0001, 1], [8, 1e-4], [40, 1], [40, 0.999]]),
    "frank-power": (frank_power, [[-60, 1], [1e-9, 4], [50, 6]]),
    "tawn": (tawn, [[40, 1, 1], [40, 0.01, 1], [1.0001, 0.9, 0.2], [12, 0.5, 0.6]]),
}
POINTS = [(0.4, 0.41), (1e-10, 3e-10), (1e-10, 1 - 1e-9), (1 - 1e-12, 1 - 2e-12), (0.97, 1e-7)]


@pytest.mark.parametrize("name", DEFINITIONS)
def test_other_parameters_hold_with_relative_accuracy_in_both_tails(name):
    definition, parameter_sets = DEFINITIONS[name]
    for parameters in parameter_sets:
        copula = vine.pair_copula(name, *parameters)
        for u, v in POINTS:
            with mp.workdps(1000):
                step = mp.mpf(10) ** -60
                grid = [
                    [
                        definition(u + i * step, v + j * step, *map(mp.mpf, parameters))
                        for j in (0, 1)
                    ]
                    for i in (0, 1)
                ]
                h = (grid[1][0] - grid[0][0]) / step
                log_density = float(mp.log((grid[1][1] - grid[0][1]) / step - h) - mp.log(step))
                log_odds = float(mp.log(abs(h / (1 - h))))
            assert copula.cdf(u, v) == pytest.approx(float(grid[0][0]), abs=1e-13)
            assert copula.logpdf(u, v) == pytest.approx(log_density, rel=1e-9, abs=1e-9)
            found = copula.formulas.h1(*(Probability.of(np.array([w])) for w in (u, v)))
            assert np.log(found.odds[0]).clip(-90, 90) == pytest.approx(
                np.clip(log_odds, -90, 90), abs=1e-8
            )


@pytest.mark.parametrize("nu", [2, 2.3, 4, 9.7, 50, 1e3, 1e7])
def test_the_fast_t_functions_equal_scipys(nu):
    score, nu = np.linspace(-12, 12, 1000), np.asarray(float(nu))
    exact = -np.sign(score) * special.stdtrit(nu, special.ndtr(-np.abs(score)))
    np.testing.assert_allclose(t_quantile(Probability.from_score(score), nu), exact, rtol=1e-10)
    np.testing.assert_allclose(t_probability(exact, nu).score, score, rtol=1e-10)


@pytest.mark.parametrize("rho", [-0.9999, -0.3, 0.05, 0.999999])
def test_the_gaussian_cdf_equals_owens_formula(rho):
    u, v = np.array([[0.3, 0.3001, 0.7, 1e-6, 0.2], [0.3002, 0.7, 0.9, 2e-6, 0.2]])
    x, y, root = special.ndtri(u), special.ndtri(v), np.sqrt(1 - rho**2)
    owen = special.owens_t(x, (y / x - rho) / root) + special.owens_t(y, (x / y - rho) / root)
    expected = (u + v) / 2 - owen - (x * y < 0) / 2
    np.testing.assert_allclose(vine.pair_copula("gaussian", rho).cdf(u, v), expected, atol=1e-10)
