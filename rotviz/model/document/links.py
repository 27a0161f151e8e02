"""How a scene names another file: from its own folder, and never by the name of the user's home."""

import os
from pathlib import Path

_HOME = "~/"


def link_from_path(path: Path, scene: Path) -> str:
    """Name `path` for the scene saved at `scene`, with forward slashes.

    A way that would lead into the home folder from outside starts at `~/` instead.
    """
    folder, home = _real(scene).parent, _real(Path.home())
    route = min(_routes_to(path.absolute()), key=lambda route: _steps_up(folder, route))
    if not folder.is_relative_to(home):
        for passed in route.parents:
            if _real(passed) == home:
                return _HOME + route.relative_to(passed).as_posix()
    # Windows has no relative path to another drive.
    link = Path(os.path.relpath(route, folder) if route.drive == folder.drive else route).as_posix()
    return f"./{link}" if link.startswith(_HOME) else link


def path_from_link(link: str, scene: Path) -> Path:
    """Find the file that the scene at `scene` names. Raises `ValueError` for what no file can be called."""
    if b"\0" in os.fsencode(link):
        raise ValueError(f"{link!r} is no file's name.")
    if link.startswith(_HOME):
        return Path.home() / link.removeprefix(_HOME)
    return Path(link if Path(link).is_absolute() else os.path.normpath(_real(scene).parent / link))


def _routes_to(path: Path) -> list[Path]:
    """List the ways to write `path`, following ever more of its symbolic links to folders."""
    splits = [(folder, path.relative_to(folder)) for folder in reversed(path.parents)]
    return [_real(folder) / rest for folder, rest in splits if ".." not in rest.parts] or [_real(path)]


def _steps_up(folder: Path, route: Path) -> int:
    return sum(not route.is_relative_to(above) for above in (folder, *folder.parents))


def _real(path: Path) -> Path:
    # Unlike Path.resolve, this does not raise on a loop of links.
    return Path(os.path.realpath(path))
