"""The decisions of the reader that a user can overrule, and the question it asks when in doubt."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from vine.data.dataset import KINDS, Kind
from vine.errors import InputError, listing, require_choice, require_count

DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
Unit: TypeAlias = Literal["percent", "fraction"]

SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}
DECIMAL_MARKS = {".": "point", ",": "comma"}
DATE_ORDERS: dict[DateOrder, str] = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
UNITS: tuple[Unit, ...] = ("percent", "fraction")
ALL_FIELDS = "all"


@dataclass(frozen=True)
class ReadOptions:
    """How to read a table. Whatever is None is worked out from the file."""

    separator: str | None = None
    decimal: str | None = None
    date_order: DateOrder | None = None
    header_row: int | None = None
    sheet: str | None = None
    encoding: str | None = None
    field: str | None = None
    kind: Kind | None = None
    unit: Unit | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "separator", _sign(self.separator, SEPARATORS))
        object.__setattr__(self, "decimal", _sign(self.decimal, DECIMAL_MARKS))
        for what, value, choices in (
            ("The decimal mark", self.decimal, DECIMAL_MARKS),
            ("The date order", self.date_order, DATE_ORDERS),
            ("The kind of data", self.kind, KINDS),
            ("The unit", self.unit, UNITS),
        ):
            if value is not None:
                require_choice(what, value, choices)
        for what, name in (("sheet", self.sheet), ("field", self.field)):
            if not isinstance(name, str | None):
                raise InputError(f"A {what} is given by its name, not as {name!r}.")
        if self.separator is not None:
            _require_separator(self.separator)
        if self.header_row is not None:
            require_count("The header row", self.header_row, least=0)
        if self.encoding is not None:
            _require_encoding(self.encoding)


class AmbiguousInput(InputError):
    """A file that can be read in several ways. `choices` maps each value of `option` to words."""

    def __init__(self, doubt: str, option: str, choices: Mapping[str, str]) -> None:
        super().__init__(doubt, option, dict(choices))
        self.doubt, self.option, self.choices = doubt, option, dict(choices)

    def __str__(self) -> str:
        return self.sentence(self.option)

    def sentence(self, option: str) -> str:
        """Ask the question, with the option spelled as the user has to write it."""
        return f"{self.doubt}, so set {option} to {listing(self.choices, 'or')}."


def _sign(given: str | None, names: Mapping[str, str]) -> str | None:
    """Take a sign's name for the sign, since a tab or a semicolon is hard to type in a shell."""
    signs = {name: sign for sign, name in names.items()} | {"\\t": "\t"}
    return signs.get(given, given) if isinstance(given, str) else given


def _require_separator(separator: object) -> None:
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n\0':
        names = ", ".join(SEPARATORS.values())
        raise InputError(f"The separator must be {names} or one character, not {separator!r}.")


def _require_encoding(encoding: str) -> None:
    try:
        codecs.lookup(encoding)
        b"text".decode(encoding, errors="replace")
    except (LookupError, TypeError, ValueError):
        raise InputError(f"There is no text encoding named {encoding!r}.") from None
