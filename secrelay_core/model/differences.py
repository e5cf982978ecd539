"""Every way in which two scenarios differ, and a scenario's settings, in words for people."""

from collections.abc import Iterator
from typing import NamedTuple

from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.parameter import Parameter
from secrelay_core.model.parameters import PARAMETERS, jammer_power
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.site import Site
from secrelay_core.support.display import short_text

_MAIN_FIELDS = ("eve.csi", "eve.distance", "constellation", "codeword_length", "radio.carrier_ghz", "seed")


class Difference(NamedTuple):
    """``name`` is a row of the parameter table, or ``nodes`` for the layout as a whole."""

    name: str
    text: str


def _in_site(old: Site, new: Site) -> str:
    if len(old.walls) != len(new.walls):
        return f"Walls {len(old.walls):,} → {len(new.walls):,}"
    changed = [index for index, wall in enumerate(old.walls) if wall != new.walls[index]]
    if not changed:
        return "Another floor plan" if old.picture != new.picture else "Other mounting areas"
    if len(changed) > 1:
        return f"{len(changed):,} walls changed"
    before, after = (MATERIALS[site.walls[changed[0]].material].label.lower() for site in (old, new))
    name = old.walls[changed[0]].name or f"Wall {changed[0] + 1}"
    return f"{name} changed" if before == after else f"{name}: {before} → {after}"


def _in_jammers(first: Scenario, second: Scenario) -> str:
    if len(first.jammers) != len(second.jammers):
        return f"Jammers {len(first.jammers)} → {len(second.jammers)}"
    changes = []
    for number, (old, new) in enumerate(zip(first.jammers, second.jammers, strict=True), start=1):
        if old.position != new.position:
            changes.append(f"Jammer {number} moved")
        if (old.power, old.power_dbm) != (new.power, new.power_dbm):
            row, before = jammer_power(second, number), jammer_power(first, number)
            changes.append(
                _changed(row, first, second) if row == before else f"{row.label} {row.text(second)}"
            )
    return ", ".join(changes)


def _changed(row: Parameter, first: Scenario, second: Scenario) -> str:
    if row.name == "gains" and first.gains and second.gains:
        return "Other gains"
    if row.name == "site" and first.site and second.site:
        return _in_site(first.site, second.site)
    if row.name == "jammers":
        return _in_jammers(first, second)
    if row.name == "eve.areas" and row.text(first) == row.text(second):
        return "Eve's areas redrawn"
    if row.kind in ("point", "text"):
        return "Eve moved" if row.kind == "point" else f"Another {row.label.lower()}"
    digits = next((n for n in (4, 8) if row.text(first, n) != row.text(second, n)), 17)
    before, after = row.value(first), row.value(second)
    same_unit = row.unit_for(first) == row.unit_for(second) and after is not None
    start = row.format(before, digits) if same_unit else row.text(first, digits)
    return f"{row.label} {start} → {row.text(second, digits)}"


def _in_layout(first: Scenario, second: Scenario) -> Iterator[str]:
    old, new = first.layout, second.layout
    if len(old.relays) != len(new.relays):
        yield f"Relays {len(old.relays)} → {len(new.relays)}"
    places = [("Alice", old.alice, new.alice), ("Bob", old.bob, new.bob)]
    pairs = zip(old.relays, new.relays, strict=False)
    places += [(f"Relay {relay}", *pair) for relay, pair in enumerate(pairs, start=1)]
    if moved := [name for name, before, after in places if before != after]:
        yield f"{' and '.join(moved) if len(moved) <= 2 else f'{len(moved)} nodes'} moved"
    elif old == new and (first.line is None) != (second.line is None):
        yield "Relays on a line" if second.line else "Relays placed freely"


def differences(first: Scenario, second: Scenario) -> list[Difference]:
    """What changed from the first scenario to the second. The list is empty only if they are equal.

    A field that only one of them has is covered by the change that brought it, such as the radio's switch.

    >>> changed = Scenario(constellation="qpsk", eve={"distance": 2})
    >>> [difference.text for difference in differences(Scenario(), changed)]
    ["Eve's least distance 10 → 2 map units", 'Constellation 16-QAM → QPSK']
    """
    shared = (row for row in PARAMETERS.values() if row.is_in(first) and row.is_in(second))
    found = [
        Difference(row.name, _changed(row, first, second))
        for row in sorted(shared, key=lambda row: row.kind not in ("switch", "table"))
        if not row.parts and not row.name.startswith("nodes.") and row.value(first) != row.value(second)
    ]
    if first.nodes or second.nodes:
        found += [Difference("nodes", text) for text in _in_layout(first, second)]
    return found


def settings(scenario: Scenario) -> dict[str, str]:
    """Each field that has an effect, but for the title, as its label and its value with a unit.

    >>> settings(Scenario())["Codeword length m"]
    '4,096 symbols'
    """
    return {
        row.label if not row.symbol or "_" in row.symbol else f"{row.label} {row.symbol}": row.text(scenario)
        for row in PARAMETERS.values()
        if row.applies(scenario) and not row.parts and row.kind != "text"
        if row.name == "gains" or row.kind != "table" or row.value(scenario)
    }


def main_settings(scenario: Scenario) -> dict[str, str]:
    """A short form of :func:`settings`: the size, the main fields, and others that are not at a default."""
    usual = settings(Scenario(radio={}) if scenario.radio else Scenario())
    main = {PARAMETERS[name].label for name in _MAIN_FIELDS}
    size = f"relays: {scenario.relay_count}, channels: {scenario.channel_count:,}"
    shown = {
        label: text
        for label, text in settings(scenario).items()
        if text != usual.get(label) or label in main or label.rpartition(" ")[0] in main
    }
    return ({"Title": short_text(scenario.title)} if scenario.title else {}) | {"Network": size} | shown
