"""What ``solve`` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from secrelay_core.allocation.problem import OFF, Allocation

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Phase:
    """One entry for each channel: its relay (from 1; None if it is off), power, and rate in b/s/Hz."""

    relay: tuple[int | None, ...]
    power: tuple[float, ...]
    rate: tuple[float, ...]


@dataclass(frozen=True)
class Result:
    """An allocation, its end-to-end secrecy rate in b/s/Hz, and a bound if the method proves one."""

    method: str
    rate: float
    upper_bound: float | None
    phase1: Phase
    phase2: Phase

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data."""
        phases = {
            name: {"relay": list(phase.relay), "power": list(phase.power), "rate": list(phase.rate)}
            for name, phase in (("phase1", self.phase1), ("phase2", self.phase2))
        }
        return {"method": self.method, "rate": self.rate, "upper_bound": self.upper_bound, **phases}

    def to_frame(self) -> "pd.DataFrame":
        """One row for each phase and channel, with columns phase, channel, relay, power and rate."""
        import pandas as pd  # slow to load, and most callers never need it

        rows = [
            (number, channel, *entry)
            for number, phase in enumerate((self.phase1, self.phase2), start=1)
            for channel, entry in enumerate(zip(phase.relay, phase.power, phase.rate, strict=True), start=1)
        ]
        frame = pd.DataFrame(rows, columns=["phase", "channel", "relay", "power", "rate"])
        return frame.astype({"relay": "Int64"})


def to_result(method: str, allocation: Allocation) -> Result:
    """Turn a solver's arrays into the public form, numbering relays from 1."""
    first, second = (
        Phase(tuple(None if relay == OFF else relay + 1 for relay in owner), tuple(power), tuple(rate))
        for owner, power, rate in zip(
            allocation.owner.tolist(),
            allocation.power.tolist(),
            allocation.channel_rate.tolist(),
            strict=True,
        )
    )
    return Result(method, allocation.rate, allocation.upper_bound, first, second)
