"""The state of a page that shows a lesson's or a story's scenario in place of the user's."""

from collections.abc import Mapping
from typing import Any, Self

from dashboard.state.secret import SecretState
from dashboard.state.state import AppState
from secrelay_core.support.validation import validated


class StagedState(SecretState):
    """The scenario is the file's. ``own`` is the user's, which stays in the address for the other pages.

    ``edition`` is a fingerprint of the file, so that a reload after editing it shows the new one.
    """

    own: AppState
    edition: str = ""

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data."""
        return {**super().to_dict(), "own": self.own.to_dict()}

    def page_part(self) -> dict[str, Any]:
        """All but the user's own scenario."""
        return {name: value for name, value in super().to_dict().items() if name != "own"}

    @classmethod
    def joined(cls, page_part: Mapping[str, Any], shared: AppState) -> Self:
        """The state from its :meth:`page_part` and the user's own."""
        return validated(cls, {**page_part, "own": shared})
