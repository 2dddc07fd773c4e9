import random
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from tests.exchange.vines import IN_R, random_model
from vine import InputError, pair_copula
from vine.exchange.adoption import recipe_for
from vine.exchange.model_text import read_model
from vine.exchange.vinecopula import from_vinecopula, to_vinecopula
from vine.models.vine import Vine
from vine.structure.edge import Edge

KEYS = ("matrix", "family", "par", "par2")
# The layout of R's dput: by column, wrapped, and with more than we need.
DPUT = """structure(list(Matrix = structure(c(3, 1, 2, 0, 2, 1, 0, 0,
1), dim = c(3L, 3L)), family = structure(c(0L, 1L, 24L, 0L, 0L, 2L, 0L, 0L, 0L), dim = c(3L,
3L)), par = structure(c(0, 0.3, -1.5, 0, 0, 5e-01, 0, 0, 0), .Dim = c(3L, 3L)), par2 =
structure(c(0, 0, 0, 0, 0, 4, 0, 0, 0), dim = c(3L, 3L)), names = c("A", "family = c(", "\\u00c4"),
    MaxMat = structure(c(3, 2, 2, 0, 2, 1, 0, 0, 1), dim = c(3L, 3L))), class = "RVineMatrix")"""


@pytest.fixture
def in_r(r_reference):
    return r_reference["asymmetric_vine"]


@pytest.fixture
def model(in_r):
    return from_vinecopula(*(in_r[key] for key in KEYS), in_r["names"])


def test_the_asymmetric_vine_gives_rs_numbers(model, in_r):
    np.testing.assert_allclose(model.logpdf(in_r["points"]), in_r["logpdf"], rtol=0, atol=1e-8)
    np.testing.assert_allclose(model.rosenblatt(in_r["points"]), in_r["rosenblatt"], atol=1e-9)


def test_it_exports_back_to_the_very_matrices_that_r_had(model, in_r):
    script = to_vinecopula(model)
    blocks = re.findall(r"matrix\(c\(\n(.*?)\n  \), nrow = 5, byrow = TRUE\)", script, re.DOTALL)
    tables = [np.array(block.split(","), dtype=float).reshape(5, 5).tolist() for block in blocks]
    assert tables == [in_r[key] for key in KEYS]
    assert 'names = c("A", "B", "C", "D", "E")' in script


def test_upper_triangular_matrices_are_the_same_vine(model, in_r):
    assert from_vinecopula(*(np.flip(in_r[key]) for key in KEYS), in_r["names"]) == model


@pytest.mark.parametrize("seed", range(9))
def test_random_vines_come_back_from_their_script(seed):
    ours = random_model(seed, IN_R)
    back, u = read_model(to_vinecopula(ours)), ours.sample(50, seed=1)
    np.testing.assert_allclose(back.logpdf(u), ours.logpdf(u), atol=1e-9)
    np.testing.assert_allclose(back.rosenblatt(u), ours.rosenblatt(u), atol=1e-9)


def test_names_stay_text_in_the_script():
    names = ('"); system("x', "a\\", "# par = matrix(c(1), 1)", "Öl\n😀")
    script = to_vinecopula(random_model(1, IN_R, names))
    assert (
        r'c("\"); system(\"x", "a\\", "# par = matrix(c(1), 1)", "\U{d6}l\U{a}\U{1f600}")' in script
    )
    assert read_model(script).names == names


def test_rs_dput_is_read():
    model = read_model(DPUT)
    assert model.names == ("A", "family = c(", "Ä")
    assert model.copulas == {
        Edge(1, 2): pair_copula("gumbel", 1.5, rotation=90),
        Edge(0, 1): pair_copula("student", 0.5, 4),
        Edge(0, 2, frozenset({1})): pair_copula("gaussian", 0.3),
    }


def test_a_vine_that_r_selected_has_the_log_likelihood_that_r_wrote_down(nine_uniforms):
    text = (Path(__file__).parents[1] / "reference/vinecopula_dput.txt").read_text()
    model = read_model(text)
    loglik = float(re.search(r"\blogLik = ([\d.]+)", text)[1])
    assert model.logpdf(nine_uniforms.iloc[:, :5]).sum() == pytest.approx(loglik, abs=1e-8)
    with pytest.raises(InputError, match="holds 2 vines"):
        read_model(f"list(first = {text}, second = {text})")


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"\303\204l", "Äl"),
        (r"\xc3\x84l", "Äl"),
        ("<U+00C4>l<U+0001F600>", "Äl😀"),
        (r"a\tb\001\r\\101", "a\tb\x01\r\\101"),
    ],
)
def test_a_name_is_read_in_each_way_that_r_writes_it(written, name):
    assert read_model(DPUT.replace(r"\u00c4", written)).names[2] == name


def test_columns_are_found_under_the_names_that_r_gave_them():
    ours = ["^GSPC", "7203.T", "BRK-B", "_a", ".1a", ".a", "NA", "Öl", "S&P 500", "a²"]
    in_r = ["X.GSPC", "X7203.T", "BRK.B", "X_a", "X.1a", ".a", "NA.", "Öl", "S.P.500", "a."]
    model = Vine(tuple(in_r[::-1]), {Edge(9, 8): pair_copula("gumbel", 2)})
    (choice,) = recipe_for(model, ours, keep_parameters=True).choices
    assert choice.edge == Edge(0, 1)


@pytest.mark.parametrize(
    ("copula", "cause"),
    [
        (pair_copula("gumbel", 18, rotation=90), "θ from 1 to 17, not 18"),
        (pair_copula("frank", 40, rotation=90), "θ from -35 to 35, not -40"),
        (pair_copula("bb1", 0.5, 100, rotation=90), "δ from 1 to 7, not 100"),
        (pair_copula("student", 0.5, 2), "ν from 2.0001 up, not 2"),
    ],
)
def test_a_parameter_beyond_rs_range_is_named(copula, cause):
    with pytest.raises(InputError, match=f"{cause} .on the edge"):
        to_vinecopula(Vine(tuple("AB"), {Edge(0, 1): copula}))


def test_tawn_without_weight_goes_as_independence_since_r_refuses_it():
    model = Vine(tuple("AB"), {Edge(0, 1): pair_copula("tawn1", 3, 0)})
    assert read_model(to_vinecopula(model)).copulas == {}


def test_every_family_that_r_lacks_is_named():
    copulas = {Edge(0, 1): pair_copula("tawn", 2, 0.3, 0.6), Edge(1, 2): pair_copula("amh", 0.5)}
    with pytest.raises(
        InputError, match=r"R VineCopula has no family (?=.*Tawn)(?=.*Ali-Mikhail-Haq)"
    ):
        to_vinecopula(Vine(tuple("ABC"), copulas))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("24L", "41L", "no family for the code 41"),
        ("-1.5", "1.5", "family 24 has a negative par"),
        ("0.3", "1.3", r"needs ρ in .* \(on the edge A, Ä \| family"),
        ("c(3, 1, 2", "c(3, 3, 2", "Row 2, column 1 of the matrix"),
        ("0.3, ", "", "par must be square"),
        ("0.3", "NA", "par must hold plain numbers, not NA"),
        ("c(0L, 1L", "c(1L, 1L", "an entry where Matrix has no edge"),
        ("family = s", "families = s", "neither"),
    ],
)
def test_a_wrong_model_gets_its_cause(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_model(DPUT.replace(old, new, 1))


def test_damaged_text_gives_a_vine_or_a_sentence():
    chance = random.Random(1)
    for _ in range(400):
        start = chance.randrange(len(DPUT))
        piece = chance.choice(["", "0", "9", "-", '"', "\\", ")", ",", "1e999", "\\U{ffffff}"])
        with suppress(InputError):
            model = read_model(DPUT[:start] + piece + DPUT[start + chance.choice([0, 1, 9]) :])
            assert np.isfinite(model.logpdf([0.3] * 3)).all()


def test_an_imported_vine_meets_the_data_by_name(model):
    u = model.sample(300, seed=1)[list("CEABD")]
    kept = recipe_for(model, list(u), keep_parameters=True).fit(u)
    assert kept.loglik == pytest.approx(model.logpdf(u).sum(), abs=1e-6)
    estimated = recipe_for(model, list(u), keep_parameters=False).fit(u)
    assert estimated.loglik > kept.loglik
    assert estimated.edges[["family", "rotation"]].equals(kept.edges[["family", "rotation"]])
    with pytest.raises(InputError, match="about E, which the data do not have"):
        recipe_for(model, list("ABCDX"), keep_parameters=True)
