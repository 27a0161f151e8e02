"""What a diagnosis says."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum

from rotviz.analysis.diagnosis.alignment import FIT_FORMULA, Alignment
from rotviz.analysis.diagnosis.code import write_code
from rotviz.analysis.diagnosis.correction import Correction
from rotviz.formats.numbers import brief, fixed


class Verdict(StrEnum):
    CONSISTENT = "consistent"
    FAULT = "fault"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Explanation:
    """One set of `causes` and its correction, which `python` and `eigen` give as code."""

    summary: str
    residual_deg: float  # the median error that the correction leaves
    correction: Correction = field(repr=False)
    subject: str  # the name of what the correction applies to
    equivalents: tuple[str, ...] = ()  # other causes that come to the same correction

    @property
    def causes(self) -> tuple[str, ...]:
        return self.correction.causes

    @property
    def residual_text(self) -> str:
        return format_gap(self.residual_deg)

    @property
    def python(self) -> str:
        return write_code("python", self.correction)

    @property
    def eigen(self) -> str:
        return write_code("eigen", self.correction)


@dataclass(frozen=True)
class Diagnosis:
    """A verdict and its explanations, best first. Where it is undecided, they are those that remain."""

    verdict: Verdict
    summary: str
    explanations: tuple[Explanation, ...] = ()
    advice: str = ""  # what would settle an undecided verdict
    fits_as_it_is: bool = False  # then any explanations are only not ruled out, and none should be applied
    unseen: str = ""  # what this evidence could not have shown; and what would, unless `advice` says so
    contradicted: bool = False  # the evidence is against the log, though it settles no cause
    fit: Alignment | None = None  # wherever a reference could be paired with the log
    is_of_corrected: bool = False  # so its corrections are not of the data as read, and none is offered

    @property
    def wrong(self) -> bool:
        """Whether the evidence contradicts the log as it stands, whether or not one cause is certain."""
        return self.verdict is Verdict.FAULT or self.contradicted

    @property
    def heading(self) -> str:
        if self.verdict is Verdict.UNDECIDED:
            return "Something is wrong" if self.wrong else "Undecided"
        return "Found the mistake" if self.wrong else "No fault found"

    @property
    def title(self) -> str:
        return self.heading + ", once corrected" * self.is_of_corrected

    @property
    def offers(self) -> tuple[Explanation, ...]:
        """What could be applied: the explanations, unless the data fits as it is, and then any fit."""
        offers = () if self.fits_as_it_is else self.explanations
        if not self.fit or self.is_of_corrected:
            return offers
        summary = (
            f"The best fit of a world, a mount and a delay leaves {fixed(self.fit.error.rms_deg, 2)}° RMS."
        )
        return *offers, Explanation(summary, self.fit.error.rms_deg, self.fit.correction, "the log")

    def lines(self) -> Iterator[str]:
        """Tell the verdict, the explanations and the fit as text."""
        is_open = self.wrong and self.verdict is Verdict.UNDECIDED
        yield f"{'Wrong, cause undecided' if is_open else self.verdict.capitalize()}. {self.summary}"
        yield from filter(None, (self.advice, self.unseen))
        leaves = "would leave" if self.fits_as_it_is else "leaves"
        for place, explanation in enumerate(self.explanations, 1):
            yield f"\n{place}. {', '.join(explanation.causes)} ({leaves} {explanation.residual_text})"
            yield from (f"   {sentence}" for sentence in (explanation.summary, *explanation.equivalents))
        if self.fit:
            yield f"\nThe best fit of {FIT_FORMULA}:"
            yield from (f"   {label:<15}{text}" for label, text in self.fit.rows())

    def add_remark(self, sentence: str) -> "Diagnosis":
        return replace(self, summary=f"{self.summary} {sentence}")

    def add_unseen(self, sentence: str) -> "Diagnosis":
        return replace(self, unseen=f"{self.unseen} {sentence}".strip())


def format_gap(degrees: float) -> str:
    """Round an error to what a sensor can vouch for."""
    return f"{brief(round(degrees, 2), 2 if degrees < 10 else 3)}°"


def leave_undecided(summary: str, advice: str) -> Diagnosis:
    return Diagnosis(Verdict.UNDECIDED, summary, advice=advice)
