"""`rotviz compare`: are two rotations the same, and if not, why not?"""

from argparse import Namespace

from rotviz.analysis.compare import compare
from rotviz.cli.arguments import Parser, text_of
from rotviz.cli.diagnose import explanation_json
from rotviz.cli.outcome import DONE, print_json, print_lines, reported
from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form
from rotviz.formats.paste import read
from rotviz.formats.reading import AmbiguousError, Reading


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="rotviz compare",
        description="Say whether two rotations are the same, and if not, why not.",
        epilog="Either text may begin with a form of its own, as in 'quat:xyzw 0 0 0 1'.",
    )
    parser.add_argument("a", metavar="A", help="a rotation as text, in one argument; - reads standard input")
    parser.add_argument("b", metavar="B", help="another")
    parser.add_form("--from", "form", "the form of A and B, unless a text states another")
    parser.add_encoding()
    parser.add_json()
    options = parser.parse(argv)
    if options.a == options.b == "-":
        parser.error("only one of A and B can come from standard input")
    return reported(lambda: _compare(options), as_json=options.json)


def _compare(options: Namespace) -> int:
    readings = {
        name: _read(name, text_of([word], options.encoding), options.form)
        for name, word in (("A", options.a), ("B", options.b))
    }
    result = compare(readings["A"], readings["B"])
    account = [" ".join([f"{name} read as {r.form.name}.", *r.notes]) for name, r in readings.items()]
    if options.json:
        explanations = [explanation_json(explanation) for explanation in result.explanations]
        print_json({**vars(result), "explanations": explanations, "notes": account})
    else:
        reasons = [line for e in result.explanations for line in (e.summary, *e.equivalents)]
        if not result.same and not reasons:
            reasons = ["No mix-up of order, direction, unit, sequence, sign or axes explains it."]
        print_lines([result.summary, *reasons, "", *account])
    return DONE


def _read(name: str, text: str, form: Form | None) -> Reading:
    """Read one of the two texts, and say in any error which it is."""
    try:
        return _read_preferring(text, form)
    except NotARotationError as error:
        raise NotARotationError(error.cause, f"{name}: {error}") from None
    except AmbiguousError as error:
        raise AmbiguousError(f"{name}: {error}", error.readings, error.key, error.subject) from None


def _read_preferring(text: str, form: Form | None) -> Reading:
    try:
        return read(text, form)
    except NotARotationError as error:
        if form and error.cause in ("conflict", "count"):
            return read(text)
        raise
