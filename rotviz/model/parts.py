"""Typed places in the shared state for what each workspace keeps."""

from pathlib import Path
from typing import ClassVar, Self, TypeVar


class Part:
    """A frozen dataclass with a default for every field. The state holds one value of each such class."""

    outlasts_steps: ClassVar[bool] = False  # a lesson's step leaves it as it is

    @property
    def files(self) -> list[Path]:
        """The files in use, none of which may be written over."""
        return []

    @property
    def main_file(self) -> Path | None:
        """The file to list under Open recent."""
        return None


class ViewPart(Part):
    """How a workspace shows things. Undo leaves it alone."""


class DataPart(Part):
    """What a workspace works on. Undo restores it."""

    @property
    def unsaved(self) -> str:
        """Words for whatever a saved scene leaves out."""
        return ""

    def snapshot(self) -> Self:
        """Return what an undo step keeps of this, which must be small."""
        return self

    def restore(self, snapshot: Self) -> Self:
        """Return this value as it is after undoing, or redoing, to `snapshot`."""
        return snapshot


AnyPart = TypeVar("AnyPart", bound=Part)


def find_part(parts: tuple[Part, ...], kind: type[AnyPart]) -> AnyPart:
    """Return the value of that class, or its default."""
    return next((part for part in parts if isinstance(part, kind)), None) or kind()


def merge_parts(parts: tuple[AnyPart, ...], *changed: AnyPart) -> tuple[AnyPart, ...]:
    """Replace parts by class. Dropping defaults and sorting makes equal states compare equal."""
    by_kind = {type(part): part for part in (*parts, *changed)}
    kept = [part for kind, part in by_kind.items() if part != kind()]
    return tuple(sorted(kept, key=lambda part: type(part).__name__))
