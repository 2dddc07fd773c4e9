"""Every family by its name, and the named sets of families."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterable, Iterator

from vine.copulas import families
from vine.copulas.constructions.names import parsed
from vine.copulas.family import Family
from vine.errors import InputError, listing

_CORE = ("independence", "gaussian", "student", "clayton", "gumbel", "frank", "joe")
FAMILY_SETS = {"core": _CORE, "all": (*_CORE, "bb1", "bb6", "bb7", "bb8", "tawn1", "tawn2")}


def _discover() -> Iterator[Family]:
    for file in pkgutil.iter_modules(families.__path__):
        module = importlib.import_module(f"{families.__name__}.{file.name}")
        for _, kind in inspect.getmembers(module, inspect.isclass):
            if issubclass(kind, Family) and kind.__module__ == module.__name__:
                yield kind()


_found = {family.name: family for family in _discover()}
FAMILIES = {name: _found[name] for name in (*FAMILY_SETS["all"], *sorted(_found))}


def family_named(name: object) -> Family:
    """Give the family of that name, in any letter case, or the one that the name constructs.

    >>> family_named("Mix(gumbel, rotate180(gumbel))")
    <Gumbel + Gumbel 180° family>
    """
    if isinstance(name, str) and "(" in name:
        return parsed(name.lower(), _registered)
    return _registered(name)


def _registered(name: object) -> Family:
    if not isinstance(name, str) or name.strip().lower() not in FAMILIES:
        known = listing(FAMILIES, most=len(FAMILIES))
        raise InputError(f"There is no family {name!r}; the families are {known}.")
    return FAMILIES[name.strip().lower()]


def family_names(wanted: str | Iterable[str]) -> tuple[str, ...]:
    """Spell out a set's name or a list of families and sets, each family once and in one order.

    >>> family_names(["bb1", "Clayton"])
    ('clayton', 'bb1')
    """
    if not isinstance(wanted, Iterable):
        raise InputError(f"The families must be a list of names or a set's name, not {wanted!r}.")
    chosen: set[str] = set()
    for name in [wanted] if isinstance(wanted, str) else wanted:
        chosen.update(FAMILY_SETS.get(str(name).strip().lower()) or [family_named(name).name])
    if not chosen:
        raise InputError("Choose at least one family.")
    return (*(name for name in FAMILIES if name in chosen), *sorted(chosen - FAMILIES.keys()))
