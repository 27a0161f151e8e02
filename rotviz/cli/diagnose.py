"""`rotviz diagnose`: why does this log's orientation look wrong?"""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from textwrap import indent

from rotviz.analysis.diagnosis import (
    Alignment,
    Diagnosis,
    Explanation,
    Verdict,
    diagnose_against,
    diagnose_alone,
)
from rotviz.cli.arguments import Parser
from rotviz.cli.outcome import DONE, print_json, print_lines, run_reporting
from rotviz.cli.tracks import (
    add_other_files,
    add_reading,
    describe_origin,
    log_options,
)
from rotviz.formats.logs import LogOptions, Track, open_log, write_track
from rotviz.formats.logs.axes import world_of_track
from rotviz.formats.mounts import mount_settings
from rotviz.formats.numbers import list_first
from rotviz.formats.worlds import WORLDS
from rotviz.saving import check_writable

_MOST_NAMED = 6


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="rotviz diagnose",
        description="Name the mistake in an orientation log, and give the code that corrects it.",
        epilog="Without a reference, the log is checked against its own accelerometer and gyroscope.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="the log that looks wrong")
    parser.add_argument("--track", metavar="NAME", help="which of its tracks; `rotviz log` lists them")
    add_other_files(parser)
    add_reading(parser)
    parser.add_argument("--against", type=Path, metavar="FILE", help="a reference log of the same movement")
    parser.add_argument("--against-track", metavar="NAME", help="a reference track, in that file or in FILE")
    parser.add_form("--against-from", "against_form", "the reference's form, where its file leaves that open")
    parser.add_argument(
        "--fix", type=Path, metavar="CSV", help="write the corrected log, if a fault is found"
    )
    parser.add_argument("--report", type=Path, metavar="HTML", help="write the findings as one page")
    parser.add_json()
    options = parser.parse(argv)
    if options.against_form and not (options.against or options.against_track):
        parser.error("--against-from needs --against or --against-track")
    return run_reporting(lambda: _diagnose(options), as_json=options.json)


def explanation_json(explanation: Explanation) -> dict[str, object]:
    return {
        "causes": explanation.causes,
        "summary": explanation.summary,
        "residual_deg": explanation.residual_deg,
        "equivalents": explanation.equivalents,
        "code": explanation.python,
        "eigen": explanation.eigen,
    }


def _diagnosis_json(diagnosis: Diagnosis) -> dict[str, object]:
    return {
        "verdict": diagnosis.verdict,
        "wrong": diagnosis.wrong,
        "summary": diagnosis.summary,
        "advice": diagnosis.advice,
        "unseen": diagnosis.unseen,
        "fits_as_it_is": diagnosis.fits_as_it_is,
        "explanations": [explanation_json(explanation) for explanation in diagnosis.explanations],
        "fit": diagnosis.fit and _fit_json(diagnosis.fit),
    }


def _fit_json(fit: Alignment) -> dict[str, object]:
    return {
        "world_wxyz": fit.world.as_quat(order="wxyz").tolist(),
        "mount_wxyz": fit.mount.as_quat(order="wxyz").tolist(),
        "delay_s": fit.delay_s,
        **fit.error._asdict(),
        "tilt": fit.tilt._asdict(),
        "heading": fit.heading._asdict(),
        "drift_deg_per_min": fit.drift_deg_per_min,
        "compared": fit.compared,
        "undetermined": fit.undetermined,
        "reread": fit.reread,
    }


def _diagnose(options: Namespace) -> int:
    if options.report:
        check_writable(options.report, filter(None, (*_list_inputs(options), options.fix)))
    track, *others = open_log(options.file, log_options(options, options.track)).tracks
    reference = None
    notes = list(_account("The log", track))
    if options.against or options.against_track:
        wanted = LogOptions(options.against_track, options.against_form, encoding=options.encoding)
        reference = open_log(options.against or options.file, wanted).tracks[0]
        notes += _account("The reference", reference)
        diagnosis = diagnose_against(track, reference)
    else:
        diagnosis = diagnose_alone(track)
        if others:
            names = list_first([f"“{other.name}”" for other in others], _MOST_NAMED)
            notes.append(f"--against-track can take another of its tracks as the reference: {names}.")
    if options.fix:
        notes.append(_fix(track, diagnosis, options))
    if options.report:
        check_writable(options.report, filter(None, [options.fix]))
        if status := _write_report(track, reference, diagnosis, options):
            return status
        notes.append(f"Wrote the report to {options.report}.")
    if options.json:
        print_json({**_diagnosis_json(diagnosis), "notes": notes})
    else:
        print_lines([*diagnosis.lines(), *_fix_lines(diagnosis, track), "", *notes])
    return DONE


def _account(name: str, track: Track) -> Iterator[str]:
    yield f"{name} is track “{track.name}”, {describe_origin(track)}."
    yield from track.notes
    yield from (assumption.text for assumption in track.assumptions)


def _list_inputs(options: Namespace) -> list[Path]:
    return list(filter(None, (options.file, options.against, *options.with_files)))


def _write_report(track: Track, reference: Track | None, diagnosis: Diagnosis, options: Namespace) -> int:
    from rotviz.cli.pictures import without_display
    from rotviz.library.findings import Findings

    def write() -> int:
        Findings(**vars(diagnosis), track=track, reference=reference).save_report(options.report)
        return DONE

    return without_display(write)


def _fix(track: Track, diagnosis: Diagnosis, options: Namespace) -> str:
    if diagnosis.verdict is not Verdict.FAULT:
        return f"{options.fix} is not written, as the evidence settles no correction."
    correction = diagnosis.explanations[0].correction
    corrected = correction.of_track(track)
    write_track(options.fix, corrected, corrected.form, _list_inputs(options))
    return f"Wrote the corrected log to {options.fix}. {track.left_out}".rstrip()


def _fix_lines(diagnosis: Diagnosis, track: Track) -> Iterator[str]:
    if diagnosis.verdict is not Verdict.FAULT:
        return
    best = diagnosis.explanations[0]
    blocks = {"The first correction in Python": best.python, "The first correction in C++": best.eigen}
    if mount := best.correction.sensor_mount:
        world = best.correction.find_world(track) or world_of_track(track) or WORLDS["z-up"]
        settings = mount_settings(mount, world)
        blocks |= {f"The mount for {each.title}": f"{each.text}\n{each.note}" for each in settings}
    yield from (f"\n{title}:\n\n{indent(text.rstrip(), '    ')}" for title, text in blocks.items())
