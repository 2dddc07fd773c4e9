"""What a person has decided about one edge."""

from dataclasses import dataclass, replace

from vine.copulas.choice import PairSettings
from vine.copulas.family import ROTATIONS
from vine.copulas.pair import check_parameters
from vine.copulas.registry import family_named
from vine.errors import InputError, require_choice
from vine.structure.edge import Edge


@dataclass(frozen=True)
class EdgeChoice:
    """An edge, perhaps with its family, rotation and some parameters. None is left to the fit.

    `pinned` is empty, or has one entry for each of the family's parameters.
    """

    edge: Edge
    family: str | None = None
    rotation: int | None = None
    pinned: tuple[float | None, ...] = ()

    def __post_init__(self) -> None:
        if self.rotation is not None:
            require_choice("The rotation", self.rotation, ROTATIONS)
        pinned = tuple(self.pinned) if any(value is not None for value in self.pinned) else ()
        object.__setattr__(self, "pinned", pinned)
        if self.family is None:
            if pinned:
                raise InputError("Choose the edge's family before pinning a parameter.")
            return
        family = family_named(self.family)
        object.__setattr__(self, "family", family.name)
        if pinned:
            check_parameters(family, pinned, gaps=True)
        if family.closed_under_rotation and self.rotation:
            raise InputError(f"The {family.title} copula needs no rotation, so leave it at 0.")

    def narrowed(self, settings: PairSettings) -> PairSettings:
        """Give the settings that leave open only what this choice does."""
        if self.family is not None:
            settings = replace(settings, families=(self.family,), independence_level=None)
        if self.rotation is not None:
            settings = replace(settings, rotations=(self.rotation,))
        return settings
