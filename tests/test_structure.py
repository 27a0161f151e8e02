"""The rules of the source's structure that the import contracts cannot state."""

from graphlib import TopologicalSorter

import grimp
import pytest

from rotviz.scene.drawing.picture import Drawing
from rotviz.workspaces.panel import WorkspacePanel
from rotviz.workspaces.scenes import Saving
from rotviz.workspaces.table import WORKSPACES, load


def test_no_imports_run_in_a_circle_even_for_types():
    graph = grimp.build_graph("rotviz", cache_dir=None)
    TopologicalSorter(
        {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    ).prepare()


@pytest.mark.parametrize("row", WORKSPACES.values(), ids=WORKSPACES)
def test_a_row_names_things_of_the_right_kind(row):
    for name, kind in ((row.panel, WorkspacePanel), (row.saving, Saving), (row.drawing, Drawing)):
        assert not name or issubclass(load(name), kind)
    assert all(load(name) for name in (row.plays, row.commands, row.recognises) if name)
