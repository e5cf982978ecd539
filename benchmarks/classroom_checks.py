"""Comparing what the classroom benchmark was shown with a direct solve or simulation."""

from typing import Any, NamedTuple

from benchmarks.classroom_client import Edit
from dashboard.components.secret.simulation import listening_of, simulated
from dashboard.components.stores import read_page_state
from dashboard.figures.bitmaps import picture_address
from dashboard.lessons.narration import Narration
from dashboard.pages.registry import page_of
from dashboard.pages.story.state import StoryState, story_of
from dashboard.state.solved import quick_method
from secrelay_core import solve
from tests.dashboard.tab import text_of


class Reply(NamedTuple):
    """A state, an edit to it, and the properties and the map that were then shown."""

    state: dict[str, Any]
    edit: Edit
    props: dict[str, dict[str, Any]] | None
    map: dict[str, Any] | None
    settled: bool = False


def is_right(reply: Reply) -> bool:
    """Whether the node, the caption, and the rate or Eve's picture are those of the edited state.

    In a crowd, Eve's picture may wait for the release.
    """
    page, (name, value), props = page_of(reply.state), reply.edit, reply.props
    state = page.edit(read_page_state(reply.state, page.state_type), name, value)
    if props is None or reply.map is None:
        return False
    if name.startswith("node.") and reply.map["nodes"][name.removeprefix("node.")]["at"] != value:
        return False
    if reply.settled and isinstance(state, StoryState):
        caption = "".join(Narration(story_of(state), state.scene, state).caption_parts())
        if text_of(props["scene-caption"]["children"]).split() != caption.split():
            return False
    if name == "node.relay-1":
        rate = solve(state.scenario, quick_method(state.method)).rate
        return float(props["secrecy-rate"]["data-value"]) == rate
    if not reply.settled and "eve-picture" not in props:
        return True
    return bool(
        props["eve-picture"]["src"] == picture_address(simulated(listening_of(state)).overheard.guess)
    )
