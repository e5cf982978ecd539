"""The range that a number must lie in, and how a message words it."""

from typing import NamedTuple


class Range(NamedTuple):
    """The closed interval that a numeric field must lie in."""

    low: float
    high: float

    def __str__(self) -> str:
        return f"from {self.span}"

    @property
    def span(self) -> str:
        """The ends as they stand before a noun: "a list of 1 to 32 rows"."""
        return " to ".join(f"{end:,}" if isinstance(end, int) else f"{end:g}" for end in self)
