"""What the planner returns."""

from dataclasses import dataclass, field

from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.measuring import Figure
from secrelay_core.planning.need import Need
from secrelay_core.support.display import ShownAsTable


@dataclass(frozen=True)
class Option:
    """One way to build the network, and its rate on fresh fading draws.

    Attributes:
        label: What it is, such as "2 relays and 1 jammer" or "Coat “Sales window”".
        scenario: The scenario that has it. It is None for Alice straight to Bob, which no scenario can hold.
        figure: ``mbps`` with its confidence bounds ``low`` and ``high``, the ``mean`` and the ``draws``.
        reached: Whether the lower bound meets the target.
        walls: Its changes to the building, as pairs for :meth:`Scenario.with_changes`.
    """

    label: str
    scenario: Scenario | None = field(repr=False)
    figure: Figure
    reached: bool
    walls: tuple[tuple[str, str | None], ...] = ()

    @property
    def mbps(self) -> float:
        """What the wanted share of fresh fading draws reach, in Mbit/s."""
        return self.figure.mbps


@dataclass(frozen=True, repr=False)
class Plan(ShownAsTable):
    """The fewest devices found that meet a need, or else the best design found.

    Attributes:
        scenario: The scenario with the planned relays and jammers.
        reached: Whether the need is met. It is true only if ``figure.low`` meets the target, so sampling
            noise makes it wrongly true in at most one plan in twenty.
        figure: ``mbps`` with its confidence bounds ``low`` and ``high``, the ``mean`` and the ``draws``.
        options: The best design found for each number of devices that adds to the rate, from none
            upwards. Each has a ``label``, ``scenario``, ``mbps``, ``figure`` and ``reached``. The first is
            Alice straight to Bob with the plan's total power, and has no scenario.
        changes: Up to three changes to the building, in the same form and with the best first. Each is
            made alone, with the planned devices where they are.
        need: The ``target_mbps``, ``share``, ``most_relays``, ``most_jammers`` and ``method``.
        cut_short: Whether the time limit ended a part of the search. If not, the plan is repeatable.
    """

    scenario: Scenario
    reached: bool
    figure: Figure
    options: tuple[Option, ...]
    changes: tuple[Option, ...]
    need: Need
    cut_short: bool

    @property
    def mbps(self) -> float:
        """What the wanted share of fresh fading draws reach, in Mbit/s."""
        return self.figure.mbps

    def __repr__(self) -> str:
        from secrelay_core.planning.sentences import verdict  # which imports this module

        return f"<Plan: {verdict(self)}>"

    def _table_rows(self) -> dict[str, str]:
        from secrelay_core.planning.sentences import mbps_text, verdict

        rates = {option.label: mbps_text(option.mbps) for option in (*self.options, *self.changes)}
        return {"Plan": verdict(self), **rates}


def devices_text(relays: int, jammers: int) -> str:
    """A count of devices in words.

    >>> devices_text(1, 0), devices_text(2, 1)
    ('1 relay', '2 relays and 1 jammer')
    """
    counts = ((relays, "relay"), (jammers, "jammer"))
    return " and ".join(f"{count} {name}{'s' * (count > 1)}" for count, name in counts if count)
