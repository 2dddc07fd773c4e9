"""A Lab family fitted to a pair, set against the core families, and tested."""

from dataclasses import dataclass

import pandas as pd

from vine.comparison.chi_square import ChiSquareTest, chi_square_test, suggested_cells
from vine.errors import InputError
from vine.lab.drafts import Draft
from vine.selection.pair import PairSelection, select_pair
from vine.wording import number, p_value


@dataclass(frozen=True, eq=False)
class Trial:
    """The family's `fit`, that of the best core family, and the test or the reason for none."""

    fit: PairSelection
    rival: PairSelection
    test: ChiSquareTest | str

    @classmethod
    def of(cls, draft: Draft, pair: pd.DataFrame) -> "Trial":
        fit = select_pair(pair, [draft.name], rotations=[draft.rotation])
        cells = suggested_cells(len(pair))
        test: ChiSquareTest | str
        try:
            test = chi_square_test(pair, draft.name, cells, rotation=draft.rotation)
        except InputError as error:
            test = str(error)
        return cls(fit, select_pair(pair), test)

    @property
    def fitted(self) -> Draft:
        """The fitted member, with values that a slider can show."""
        return Draft.of(self.fit.copula).rounded()

    @property
    def estimates(self) -> pd.DataFrame:
        """The parameters, with their standard errors where they are not at a bound."""
        copula = self.fit.copula
        symbols = pd.Index([each.symbol for each in copula.family.parameters], name="Parameter")
        table = {"Estimate": copula.parameters, "Standard error": self.fit.standard_errors}
        return pd.DataFrame(table, symbols, dtype=float)

    @property
    def sentence(self) -> str:
        scores = (
            f"Its AIC is {number(self.fit.aic, 1)}, against {number(self.rival.aic, 1)} for "
            f"{self.rival.copula.label}, the best core family."
        )
        if isinstance(self.test, str):
            return f"{scores} {self.test}"
        verdict = "rejects" if self.test.p_value < 0.05 else "does not reject"
        rough = ", though many cells expect few points" * self.test.is_sparse
        return (
            f"{scores} The chi-square test {verdict} the family at 5% "
            f"({number(self.test.statistic, 1)} on {self.test.df} degrees of freedom, "
            f"{p_value(self.test.p_value)}){rough}."
        )
