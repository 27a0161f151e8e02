"""The Explain workspace's column."""

from dataclasses import replace
from enum import Enum

from PySide6.QtWidgets import QWidget

from rotviz.model.state import State
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.accordion import Accordion
from rotviz.widgets.basics import column, container, label
from rotviz.workspaces.explain.model.conversions import conversion_of
from rotviz.workspaces.explain.model.state import ExplainView
from rotviz.workspaces.explain.panel.checklist_card import ChecklistCard
from rotviz.workspaces.explain.panel.conversion_map import ConversionMap
from rotviz.workspaces.explain.panel.derivation import DerivationPanel
from rotviz.workspaces.explain.panel.merits_section import MeritsSection
from rotviz.workspaces.explain.panel.probe_section import ProbeSection
from rotviz.workspaces.panel import WorkspacePanel


class _Section(Enum):
    MERITS = "Strengths and weaknesses"
    PROBE = "Turn a probe vector"


class ExplainPanel(WorkspacePanel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store, player)
        self._derivation = DerivationPanel(store)
        self._map = ConversionMap()
        self._map.picked.connect(
            lambda source, target: store.set_view(
                replace(store.state.view[ExplainView], source=source, target=target, step=None)
            )
        )
        card = container(column(label("Pick an arrow to see its conversion", "small"), self._map, spacing=4))
        card.setProperty("kind", "card")
        card.setContentsMargins(9, 6, 9, 8)
        sections = {_Section.MERITS: MeritsSection(store), _Section.PROBE: ProbeSection(store)}
        self._sections = Accordion("explain", sections)
        self._sections.picked.connect(
            lambda section: store.set_view(
                replace(store.state.view[ExplainView], shows_probe=section is _Section.PROBE)
            )
        )
        stack = column(card, ChecklistCard(store), self._sections, spacing=5)
        stack.setStretch(2, 1)
        self.setLayout(stack)

    def show_state(self, state: State) -> None:
        view = state.view[ExplainView]
        self._map.show_value(conversion_of(view.source, view.target))
        self._sections.show_value(_Section.PROBE if view.shows_probe else _Section.MERITS)

    def footer(self, state: State) -> QWidget:
        return self._derivation

    def step_forward(self) -> None:
        self._step_through_formula(1)

    def step_back(self) -> None:
        self._step_through_formula(-1)

    def point_at_axis(self, axis: int | None) -> None:
        view = self.store.state.view
        lit_axis = axis if view.overlay_workspace == "explain" else None
        self.store.set_view(replace(view[ExplainView], lit_axis=lit_axis))

    def _step_through_formula(self, way: int) -> None:
        view = self.store.state.view[ExplainView]
        self.store.set_view(replace(view, step=0 if view.step is None else view.step + way))
