"""What a page shows for a state."""

from dataclasses import dataclass, field
from typing import Any

from dashboard.components.basics import Props
from dashboard.figures.theme import Figure


@dataclass
class PageUpdate:
    """Changes to the page. The browser leaves alone whatever is already as it should be.

    While something is held, ``props`` bypass Dash. They may then set only text ``children``, ``value``,
    ``hidden``, ``className``, ``style`` and attributes, and the settled page must set the same ones.
    """

    props: Props = field(default_factory=dict)
    map: dict[str, Any] | None = None  # from map_picture, for the element with the id "map"
    selected: str = ""  # the node that the map marks
    # These two are drawn only while something is held. Each has figures by the id of their graph.
    figures: dict[str, Figure] = field(default_factory=dict)  # by Plotly, if the graph is on view
    sketches: dict[str, Figure] = field(default_factory=dict)  # by assets/scripts/sketch.js, which is quicker
    # The rest is used only for a settled state.
    classes: str = ""  # for the document's root
    title: str = ""  # for the browser's tab, in place of the page's own
    focus: str = ""  # a selector; its element takes the focus when this changes
    subject: str = ""  # the map is framed afresh when this changes
