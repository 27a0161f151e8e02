"""`rotviz sheet`: print a lesson, or its key, into a PDF file."""

from dataclasses import replace

from rotviz.cli.arguments import Parser, path_ending_in
from rotviz.cli.outcome import DONE
from rotviz.cli.pictures import without_display
from rotviz.saving import save
from rotviz.workspaces.learn.model.answers import MOST_VARIANT
from rotviz.workspaces.learn.model.library import find_lesson


def main(argv: list[str]) -> int:
    parser = Parser(prog="rotviz sheet", description="Print a lesson as a sheet for students, or its key.")
    parser.add_argument("lesson", metavar="LESSON", help="a lesson's name, or a lesson file")
    parser.add_argument("-o", "--output", metavar="PDF", type=path_ending_in(".pdf"), required=True)
    parser.add_argument("--key", action="store_true", help="print the answers")
    parser.add_argument(
        "--variant", type=int, default=0, metavar="N", help="other numbers for the exercises that vary"
    )
    options = parser.parse(argv)
    if not 0 <= options.variant <= MOST_VARIANT:
        parser.error(f"a variant is a whole number from 0 to {MOST_VARIANT}")

    def write() -> int:
        from rotviz.workspaces.learn.sheet import sheet_bytes

        lesson = replace(find_lesson(options.lesson), variant=options.variant)
        save(options.output, sheet_bytes(lesson, is_key=options.key), [lesson.path])
        return DONE

    return without_display(write)
