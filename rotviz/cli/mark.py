"""`rotviz mark`: mark a folder of answers to a homework into a CSV file."""

from pathlib import Path

from rotviz.cli.arguments import Parser, path_ending_in
from rotviz.cli.outcome import DONE, print_json, print_lines, run_reporting
from rotviz.saving import save
from rotviz.workspaces.learn.model.gradebook import NO_EXAM, mark_folder
from rotviz.workspaces.learn.model.library import find_lesson


def main(argv: list[str]) -> int:
    parser = Parser(prog="rotviz mark", description="Mark a class's answers to a homework.", epilog=NO_EXAM)
    parser.add_argument("lesson", metavar="HOMEWORK", help="your own copy of its file")
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="of the students' files")
    parser.add_argument(
        "-o",
        "--output",
        metavar="CSV",
        type=path_ending_in(".csv"),
        required=True,
        help="a row for each file",
    )
    parser.add_json()
    options = parser.parse(argv)
    return run_reporting(
        lambda: _mark(options.lesson, options.folder, options.output, options.json), as_json=options.json
    )


def _mark(lesson: str, folder: Path, output: Path, as_json: bool) -> int:
    book = mark_folder(find_lesson(lesson), folder, output)
    save(output, book.csv_bytes(), book.inputs)
    if as_json:
        students = [
            {"file": each.file, "name": each.name, "score": each.score, "note": each.note}
            for each in book.marked
        ]
        print_json(
            {
                "out_of": len(book.questions),
                "students": students,
                "unmarked": [{"file": p.file, "note": p.note} for p in book.papers if not p.is_marked],
                "slips": [{"cause": c, "students": n, "steps": steps} for c, n, steps in book.count_slips()],
            }
        )
    else:
        print_lines(book.summarise())
    return DONE
