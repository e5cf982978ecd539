"""What ``solve`` returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from secrelay_core.allocation.problem import OFF, Allocation
from secrelay_core.support.display import ShownAsTable

if TYPE_CHECKING:
    import pandas as pd

_MOST_RELAYS_SHOWN = 8


@dataclass(frozen=True)
class Phase:
    """One phase of an allocation. Each attribute has one entry for each channel.

    Attributes:
        relay: The relay that the channel serves, counted from 1, or None if the channel is off.
        power: The power sent on it, in the unit of the budgets: noise powers, or mW with a radio.
        rate: Its secrecy rate in b/s/Hz, before the end-to-end rate's factor ½.
    """

    relay: tuple[int | None, ...]
    power: tuple[float, ...]
    rate: tuple[float, ...]


@dataclass(frozen=True)
class Result(ShownAsTable):
    """An allocation of channels and powers with its secrecy rate, as :func:`solve` returns it.

    Attributes:
        method: The name of the method that found it.
        rate: The end-to-end secrecy rate, ½ Σ_n min(relay n's rate in phase 1, its rate in phase 2). It is
            in b/s/Hz of one channel, so multiply it by one channel's width for bits a second.
        upper_bound: A rate that no allocation exceeds, from ``"optimal"``. Other methods give None.
        phase1: From Alice to the relays. Its tuples ``relay``, ``power`` and ``rate`` have an entry for
            each channel: the relay (from 1, or None if the channel is off), the power (in noise powers, or
            mW with a radio), and the channel's secrecy rate in b/s/Hz.
        phase2: The same from the relays to Bob.

    Here nobody listens, so a channel carries log2(1 + gain · power), and the first hop is trimmed to match:

    >>> from secrelay_core import Scenario, solve
    >>> gains = {"alice_relay": [[6]], "relay_bob": [[3]], "alice_eve": [0], "relay_eve": [[0]]}
    >>> result = solve(Scenario(gains=gains, constellation="gaussian", codeword_length=None))
    >>> round(result.rate, 6), result.phase1.relay, round(result.phase1.power[0], 6)
    (1.0, (1,), 0.5)
    """

    method: str
    rate: float
    upper_bound: float | None
    phase1: Phase
    phase2: Phase

    def _table_rows(self) -> dict[str, str]:
        rows = {"Method": self.method, "Secrecy rate": f"{self.rate:.4g} b/s/Hz"}
        if self.upper_bound is not None:
            rows["Upper bound"] = f"{self.upper_bound:.4g} b/s/Hz"
        phases = (self.phase1, self.phase2)
        relays = sorted({relay for phase in phases for relay in phase.relay if relay})
        if len(relays) > _MOST_RELAYS_SHOWN:
            rows["Relays in use"] = str(len(relays))
        else:
            rows |= {
                f"Relay {relay}": ", then ".join(_hop_text(phase, relay) for phase in phases)
                for relay in relays
            }
        return rows | {"Idle channels": ", then ".join(str(phase.relay.count(None)) for phase in phases)}

    def to_dict(self) -> dict[str, Any]:
        """Give the result as plain data, which ``json.dumps`` takes.

        Returns:
            The attributes by name. Each phase is a dictionary of the lists ``relay``, ``power`` and ``rate``.

        >>> from secrelay_core import Scenario, solve
        >>> data = solve(Scenario(line={"relays": 1}, channels=1)).to_dict()
        >>> list(data), data["phase1"]["relay"]
        (['method', 'rate', 'upper_bound', 'phase1', 'phase2'], [1])
        """
        phases = {
            name: {"relay": list(phase.relay), "power": list(phase.power), "rate": list(phase.rate)}
            for name, phase in (("phase1", self.phase1), ("phase2", self.phase2))
        }
        return {"method": self.method, "rate": self.rate, "upper_bound": self.upper_bound, **phases}

    def to_frame(self) -> "pd.DataFrame":
        """Give the allocation as a pandas table, with one row for each phase and channel.

        Returns:
            The columns ``phase``, ``channel`` and ``relay`` (all counted from 1; the relay is missing where
            the channel is off), ``power`` (in noise powers, or mW with a radio) and ``rate`` (in b/s/Hz).

        >>> from secrelay_core import Scenario, solve
        >>> frame = solve(Scenario(channels=8)).to_frame()
        >>> frame.shape, bool(frame.groupby(["phase", "relay"])["power"].sum().max() <= 1 + 1e-9)
        ((16, 5), True)
        """
        import pandas as pd  # slow to load, and most callers never need it

        rows = [
            (number, channel, *entry)
            for number, phase in enumerate((self.phase1, self.phase2), start=1)
            for channel, entry in enumerate(zip(phase.relay, phase.power, phase.rate, strict=True), start=1)
        ]
        frame = pd.DataFrame(rows, columns=["phase", "channel", "relay", "power", "rate"])
        return frame.astype({"relay": "Int64"})


def _hop_text(phase: Phase, relay: int) -> str:
    """A relay's hop, as in ``3.52 b/s/Hz on 4 channels``."""
    rates = [rate for owner, rate in zip(phase.relay, phase.rate, strict=True) if owner == relay]
    return f"{sum(rates):.3g} b/s/Hz on {len(rates)} channel{'s' * (len(rates) != 1)}"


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
