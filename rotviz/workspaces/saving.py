"""What a scene file asks of a workspace."""

from rotviz.model.document.schema import DocumentRecord, SceneRecord
from rotviz.model.state import State
from rotviz.workspaces.table import WORKSPACES, load


class Saving:
    """Carries one workspace's state to and from a file. By default nothing is saved."""

    def read_scene(self, scene: SceneRecord, state: State) -> State:
        """Add this workspace's share of `scene` to `state`. Raises `ValueError` for what cannot be."""
        return state

    def write_scene(self, state: State, scene: SceneRecord) -> SceneRecord:
        return scene

    def check_links(self, document: DocumentRecord) -> None:
        """Raise `ValueError` for a link to another file that cannot be."""

    def read_links(self, document: DocumentRecord, state: State, *, restoring: bool) -> State:
        """Follow the document's links to other files. `restoring` means that it is the last scene."""
        return state

    def write_links(self, state: State, document: DocumentRecord) -> DocumentRecord:
        return document


def load_savings() -> list[Saving]:
    return [load(row.saving)() for row in WORKSPACES.values()]
