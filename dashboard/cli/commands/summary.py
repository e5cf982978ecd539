"""A result as text for a terminal."""

from collections.abc import Iterable, Sequence

from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.result import Phase, Result
from secrelay_core.explain.zero import zero_reason
from secrelay_core.model import units
from secrelay_core.model.scenario import Scenario

_MOST_CHANNELS_LISTED = 64


def summary_lines(scenario: Scenario, result: Result) -> list[str]:
    """The main facts, then a table of relays and one of channels, under the user's own labels."""
    title = "".join(letter if letter.isprintable() else " " for letter in scenario.title).strip()
    length = _with_remark(str(scenario.codeword_length or "infinite"), units.duration_text(scenario))
    facts = {
        "Title": title,
        "Secrecy rate": _rate(scenario, result.rate),
        "Upper bound": _bound(scenario, result),
        "Method": result.method,
        "Network": f"relays: {scenario.relay_count}, channels: {scenario.channel_count}",
        **_radio(scenario),
        "Coding": f"{scenario.constellation}, codeword length {length}, {scenario.signalling} signalling",
        "Eve": _eve(scenario),
    }
    lines = [f"{name:<14}{fact}" for name, fact in facts.items() if fact]
    if result.rate == 0:
        return [*lines, "", zero_reason(SolveContext(scenario))]
    lines += ["", *_relay_table(scenario, result), ""]
    if scenario.channel_count > _MOST_CHANNELS_LISTED:
        return [*lines, "Use --json for each channel's relay, power and rate."]
    return lines + _channel_table(scenario, result)


def _with_remark(text: str, remark: str) -> str:
    return f"{text} ({remark})" if remark else text


def _rate(scenario: Scenario, rate: float) -> str:
    return ", ".join(filter(None, (f"{rate:.4f} b/s/Hz", units.bit_rate_text(scenario, rate))))


def _bound(scenario: Scenario, result: Result) -> str:
    if not result.upper_bound:
        return ""
    gap = 100 * (1 - result.rate / result.upper_bound)
    return f"{_rate(scenario, result.upper_bound)} (the rate is within {gap:.3f} % of the optimum)"


def _radio(scenario: Scenario) -> dict[str, str]:
    if (radio := scenario.radio) is None:
        return {}
    noise = f"{radio.channel_noise_dbm:.1f} dBm of noise in each"
    first, second = (
        f"{power:.4g} mW ({dbm:g} dBm)" for power, dbm in zip(scenario.power, radio.power_dbm, strict=True)
    )
    return {
        "Radio": f"{radio.carrier_ghz:g} GHz, channels of {radio.channel_khz:g} kHz, {noise}",
        "Budgets": f"{first} from Alice to each relay, {second} from each relay",
    }


def _eve(scenario: Scenario) -> str:
    eve = scenario.eve
    distance = f"{eve.distance:g}{' m' if scenario.radio else ''}"
    areas = " or ".join(f"“{eve.area_name(index)}”" for index in range(len(eve.areas)))
    known = f"{f'in {areas}' if areas else f'distance {distance} or more'}, outage {eve.outage:g} per channel"
    parts = ["gains known (full CSI)" if scenario.knows_eve else known]
    if not (scenario.gains and scenario.knows_eve):
        parts += [f"{eve.antennas} antennas"] * (eve.antennas > 1)
        parts += [f"advantage {eve.advantage_db:g} dB"] * (eve.advantage_db != 0)
    if jammers := len(scenario.jammers):
        parts.append(f"against {jammers} jammer{'s' * (jammers > 1)}")
    return ", ".join(parts)


def _relay_table(scenario: Scenario, result: Result) -> list[str]:
    rows = (
        (label, *_hop(result.phase1, relay), *_hop(result.phase2, relay))
        for relay, label in enumerate(scenario.relay_labels, start=1)
    )
    return _table(scenario, "Relay", "channels", rows)


def _hop(phase: Phase, relay: int) -> tuple[str, str, str]:
    """A relay's number of channels, power and rate in one phase."""
    owned = [channel for channel, owner in enumerate(phase.relay) if owner == relay]
    return _cells(str(len(owned)), sum(phase.power[k] for k in owned), sum(phase.rate[k] for k in owned))


def _cells(first: str, power: float, rate: float) -> tuple[str, str, str]:
    return first, f"{power:.4g}", f"{rate:.4f}"


def _channel_table(scenario: Scenario, result: Result) -> list[str]:
    owners = ("off", *scenario.relay_labels)
    first, second = (
        map(_cells, (owners[relay or 0] for relay in phase.relay), phase.power, phase.rate)
        for phase in (result.phase1, result.phase2)
    )
    rows = (
        (label, *one, *two) for label, one, two in zip(scenario.channel_labels, first, second, strict=True)
    )
    return _table(scenario, "Channel", "relay", rows)


def _table(scenario: Scenario, key: str, first_column: str, rows: Iterable[Sequence[str]]) -> list[str]:
    """A key, then three columns for each phase. Long labels widen their columns."""
    power, rate = ("power (mW)", "b/s/Hz") if scenario.radio else ("power", "rate")
    lines = [(key, *(first_column, power, rate) * 2), *rows]
    widths = [
        max(least, *(len(cells[at]) + 2 * (at > 0) for cells in lines))
        for at, least in enumerate((7, *(11, 11, 9) * 2))
    ]
    phases = "Phase 1: Alice to relay".rjust(sum(widths[:4])) + "Phase 2: relay to Bob".rjust(sum(widths[4:]))
    return [phases, *("".join(map(str.rjust, cells, widths)) for cells in lines)]
