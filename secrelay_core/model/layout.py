"""Where Alice, Bob and the relays stand. Lengths are metres with a radio, and map units without."""

from typing import Annotated

from secrelay_core.model import limits
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, entries, number

Coordinate = Annotated[float, number(limits.COORDINATE)]
Point = Annotated[tuple[Coordinate, Coordinate], entries(Range(2, 2), "a position [x, y]")]


class Line(FieldGroup):
    """The paper's layout: N relays, Δ apart, on a line across the path from Alice (d_I) to Bob (d_II)."""

    relays: Annotated[int, number(limits.RELAYS)] = 4
    spacing: Annotated[float, number(limits.LAYOUT_DISTANCE)] = 0.05
    alice_distance: Annotated[float, number(limits.LAYOUT_DISTANCE)] = 0.8
    bob_distance: Annotated[float, number(limits.LAYOUT_DISTANCE)] = 0.8

    def to_nodes(self) -> "Nodes":
        """The same layout as positions, with Alice at the origin and relay 1 at the top."""
        middle = (self.relays - 1) / 2
        return Nodes.model_construct(
            alice=(0.0, 0.0),
            bob=(self.alice_distance + self.bob_distance, 0.0),
            relays=tuple((self.alice_distance, (middle - n) * self.spacing) for n in range(self.relays)),
        )


class Nodes(FieldGroup):
    """A free layout."""

    alice: Point = (0.0, 0.0)
    bob: Point = (1.6, 0.0)
    relays: Annotated[
        tuple[Point, ...], entries(limits.RELAYS, f"a list of {limits.RELAYS.span} positions")
    ] = (
        (0.8, 0.2),
        (0.7, -0.3),
    )
