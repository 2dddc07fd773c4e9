"""A table of series, and what kind of numbers they are."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from vine.arrays import Bools
from vine.errors import InputError, listing, require_choice
from vine.limits import MAX_VARIABLES, MIN_ROWS
from vine.samples import fingerprint, require_variation

Kind: TypeAlias = Literal["prices", "returns", "uniforms", "measurements"]
KINDS: tuple[Kind, ...] = get_args(Kind)
_KIND_NOTE = "The values are taken as"


@dataclass(frozen=True, eq=False)
class Dataset:
    """Named series of floats, oldest row first, with NaN wherever a value is missing.

    The index of `frame` holds dates, or else counts the rows. `notes` says in plain words how the
    table was read.
    """

    name: str
    frame: pd.DataFrame
    kind: Kind
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_choice("The kind of data", self.kind, KINDS)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Dataset):
            return NotImplemented
        mine, theirs = ((each.name, each.notes, each.fingerprint) for each in (self, other))
        return mine == theirs

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @cached_property
    def fingerprint(self) -> str:
        """A short text that changes whenever the kind, a date, a name or a number does."""
        digest = hashlib.sha256(f"{self.kind} {fingerprint(self.frame)}".encode())
        if self.has_dates:
            digest.update(self.frame.index.to_numpy(dtype="<M8[us]").tobytes())
        return digest.hexdigest()[:16]

    @property
    def has_dates(self) -> bool:
        """Whether the rows are dated."""
        return isinstance(self.frame.index, pd.DatetimeIndex)

    def select(
        self,
        columns: Sequence[str] | None = None,
        start: date | str | None = None,
        end: date | str | None = None,
    ) -> "Dataset":
        """Keep some columns, and the days from `start` to `end`, both included."""
        frame = self.frame
        if columns is not None:
            frame = frame[self._known(columns)]
        if start is not None or end is not None:
            if not self.has_dates:
                raise InputError("The rows have no dates, so no period can be chosen.")
            days = pd.DatetimeIndex(frame.index).normalize()
            first = days.min() if start is None else _day(start)
            last = days.max() if end is None else _day(end)
            frame = frame[(days >= first) & (days <= last)]
        return replace(self, frame=frame)

    def taken_as(self, kind: Kind, reason: str = "as asked") -> "Dataset":
        """Give the same numbers as another kind, and say so in the notes."""
        notes = [note for note in self.notes if not note.startswith(_KIND_NOTE)]
        return replace(self, kind=kind, notes=(*notes, f"{_KIND_NOTE} {kind}, {reason}."))

    def observations(self) -> pd.DataFrame:
        """Give what a model is about: the returns of prices, or else the values themselves.

        Empty and constant columns go first, and then every row with a gap. Prices are aligned
        before returns are taken, so all returns of a row span the same days.
        """
        values = usable_values(self.frame, self.kind).dropna()
        return (values / values.shift() - 1).iloc[1:] if self.kind == "prices" else values

    def returns(self) -> pd.DataFrame:
        """Give simple returns as fractions, on the rows that all series share."""
        if self.kind not in ("prices", "returns"):
            raise InputError(
                f"The data were read as {self.kind}, which have no returns, so set their kind "
                "to prices or returns if that is what they are."
            )
        return self.observations()

    def _known(self, columns: Sequence[str]) -> list[str]:
        wanted = [columns] if isinstance(columns, str) else list(dict.fromkeys(columns))
        unknown = [name for name in wanted if name not in self.frame.columns]
        if unknown:
            raise InputError(
                f"There is no column {listing(unknown, 'or')}, only {listing(self.frame.columns)}."
            )
        return wanted


def usable_values(frame: pd.DataFrame, kind: Kind) -> pd.DataFrame:
    """Give the columns that vary. A price at or below zero has no return, and becomes a gap."""
    if kind == "prices" and (frame.to_numpy() <= 0).any():
        frame = frame.where(frame > 0)
    varies = varying(frame)
    return frame if varies.all() else frame.loc[:, varies]


def varying(frame: pd.DataFrame) -> Bools:
    """Tell which columns hold two different numbers, gaps aside."""
    values = frame.to_numpy(dtype=float)
    highest = np.fmax.reduce(values, axis=0, initial=-np.inf)
    return np.asarray(highest > np.fmin.reduce(values, axis=0, initial=np.inf))


def require_usable(dataset: Dataset) -> Dataset:
    """Refuse data that no copula can be fitted to, and name the cause."""
    held = len(dataset.frame)
    needed = MIN_ROWS + (dataset.kind == "prices")
    if held < needed:
        raise InputError(f"A model needs at least {needed} rows, but the data have only {held}.")
    if dataset.kind == "uniforms" and ((dataset.frame < 0) | (dataset.frame > 1)).any(axis=None):
        raise InputError("Uniforms lie between 0 and 1, but these data do not.")
    observations = dataset.observations()
    rows, columns = observations.shape
    if columns < 2:
        found = f"only one, {observations.columns[0]}" if columns else "none"
        raise InputError(
            f"A model needs at least two columns of numbers that vary, but the data have {found}."
        )
    if columns > MAX_VARIABLES:
        raise InputError(f"A model takes at most {MAX_VARIABLES} columns, not {columns:,}.")
    if rows < MIN_ROWS:
        sparsest = dataset.frame[observations.columns].count().idxmin()
        raise InputError(
            f"Too few rows have a value in every column ({len(dataset.frame.dropna())}, where a "
            f"model needs {needed}), and {sparsest} has the most gaps."
        )
    require_variation(observations)
    return dataset


def _day(value: date | str) -> pd.Timestamp:
    try:
        day = date.fromisoformat(value) if isinstance(value, str) else value
        return pd.Timestamp(day).floor("D")
    except (TypeError, ValueError):
        raise InputError(f"A date is written like 2024-01-31, not {value!r}.") from None
