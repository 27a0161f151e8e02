"""`rotviz lesson`: list the lessons, or open one."""

from typing import TYPE_CHECKING

from rotviz.cli.arguments import Parser
from rotviz.cli.outcome import DONE, align_columns, print_json, print_lines, report
from rotviz.cli.pictures import add_screenshot, run_in_window
from rotviz.model.document.loading import FileError
from rotviz.workspaces.learn.model.library import Lesson, built_in_lessons, find_lesson

if TYPE_CHECKING:
    from rotviz.app.window import MainWindow


def main(argv: list[str]) -> int:
    parser = Parser(prog="rotviz lesson", description="Open a lesson; without NAME, list them.")
    parser.add_argument("name", nargs="?", metavar="NAME", help="a lesson's name, or a lesson file")
    parser.add_argument("--step", type=int, default=1, metavar="N", help="the step to open, counted from 1")
    add_screenshot(parser)
    parser.add_json()
    arguments = parser.parse(argv)
    if arguments.name is None:
        if arguments.screenshot:
            parser.error("--screenshot needs a lesson's NAME")
        return _list(list(built_in_lessons().values()), arguments.json)
    try:
        lesson = find_lesson(arguments.name)
    except FileError as error:
        return report(error, as_json=arguments.json)
    if not 1 <= arguments.step <= len(lesson.steps):
        parser.error(f"{arguments.name} has steps 1 to {len(lesson.steps)}")
    if arguments.json:
        # Alone, this checks a lesson file without opening a window.
        _list([lesson], as_json=True)
        if not arguments.screenshot:
            return DONE

    def open_step(window: "MainWindow") -> None:
        from rotviz.workspaces.learn.panel.column import LearnPanel

        window.sidebar.find_panel(LearnPanel).open(lesson, arguments.step - 1)

    return run_in_window(open_step, arguments.screenshot)


def _list(lessons: list[Lesson], as_json: bool) -> int:
    if as_json:
        entries = [{"name": each.name, "title": each.title, "steps": len(each.steps)} for each in lessons]
        print_json({"lessons": entries})
    else:
        print_lines(align_columns((each.name, f"{each.title}, {len(each.steps)} steps") for each in lessons))
    return DONE
