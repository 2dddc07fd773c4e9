from vine.samples import default_names
from vine.structure.formula import factorisation
from vine.structure.shapes import d_vine


def test_each_edge_is_one_factor():
    formula = factorisation(d_vine("ABCD", "ABCD"), by_name=False)
    assert formula.count("c_{") == 6
    assert r"c_{1,\,4 \,\mid\, 2,\,3}" in formula


def test_names_stay_text():
    names = ("S&P_500", r"$B$ \input")
    assert r"\text{S\&P\_500},\,\text{\$B\$ \textbackslash{}input}" in factorisation(
        d_vine(names, names)
    )


def test_a_long_formula_says_which_trees_it_leaves_out():
    names = default_names(50)
    formula = factorisation(d_vine(names, names))
    assert formula.count("c_{") == 49 + 48 + 47 + 46
    assert "trees 5 to 49" in formula
