"""What the Explain workspace has selected."""

from dataclasses import dataclass

from rotviz.formats.forms import Kind
from rotviz.model.parts import ViewPart


@dataclass(frozen=True)
class ExplainView(ViewPart):
    source: Kind = Kind.EULER
    target: Kind = Kind.MATRIX
    probe: tuple[float, float, float] = (1.0, 0.0, 0.5)
    shows_probe: bool = False
    lit_axis: int | None = None  # the matrix column under the pointer
    step: int | None = None  # of the conversion; None for the one with its main formula
    shows_terms: bool = True  # Rodrigues' three, with the probe
