"""The Explain workspace's share of a scene."""

from msgspec import structs

from rotviz.formats.forms import Kind
from rotviz.model.document.schema import ExplainRecord, SceneRecord, word_from_member
from rotviz.model.state import State
from rotviz.workspaces.explain.model.state import ExplainView
from rotviz.workspaces.scenes import Saving


class ExplainSaving(Saving):
    def read_scene(self, scene: SceneRecord, state: State) -> State:
        record = scene.explain
        if record.source == record.target:
            raise ValueError("explain needs a target that differs from its source.")
        return state.with_parts(
            ExplainView(Kind(record.source), Kind(record.target), record.probe, record.show_probe)
        )

    def write_scene(self, state: State, scene: SceneRecord) -> SceneRecord:
        view = state.view[ExplainView]
        source, target = word_from_member(view.source), word_from_member(view.target)
        record = ExplainRecord(source=source, target=target, probe=view.probe, show_probe=view.shows_probe)
        return structs.replace(scene, explain=record)
