"""Notices about a scenario that is valid, but probably not what was meant."""

import math

from secrelay_core.model.radio_switch import looks_like_path_gains
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.medium import LEAST_METRES
from secrelay_core.propagation.site_notices import site_notices
from secrelay_core.propagation.worst_place import outage_gain
from secrelay_core.support.notices import notify
from secrelay_core.support.typed_numbers import number_text


def gain_text(scenario: Scenario, over_the_noise: float) -> str:
    """A gain as the scenario's own gains would give it: linear, and in dB."""
    gain = over_the_noise * scenario.noise
    return f"{number_text(gain, 3)} ({number_text(round(10 * math.log10(gain), 1))} dB)" if gain > 0 else "0"


def assumed_eve_gain(scenario: Scenario) -> str:
    """The gain that partial CSI assumes for Eve on every channel."""
    return gain_text(scenario, outage_gain(scenario))


def _about_own_gains(scenario: Scenario, best: float) -> list[str]:
    notices = []
    if looks_like_path_gains(scenario):
        notices.append(
            f"The largest gain is {gain_text(scenario, best)}, so these look like path gains, which need a "
            "noise level. They were taken as gains over the noise. Add a radio, with its power and its noise "
            "level (radio.power_dbm and radio.noise_dbm)."
        )
    if scenario.radio and best > 1 and scenario.noise < 1:
        notices.append(
            "With a radio, gains are path gains (received over sent power), yet the largest is "
            f"{gain_text(scenario, best / scenario.noise)}. If they are over the noise, remove the radio."
        )
    if scenario.snr_db != 0:
        effect = (
            "and they include Eve's, so it has no effect"
            if scenario.knows_eve
            else f"so it acts on Eve alone: her gain is assumed to be {assumed_eve_gain(scenario)}"
        )
        notices.append(
            f"The mean SNR (snr_db) does not scale your own gains, {effect}. Change the power instead."
        )
    return notices


def scenario_notices(scenario: Scenario) -> list[str]:
    """Sentences about what the numbers alone cannot settle. Most scenarios have none.

    >>> scenario_notices(Scenario())
    []
    """
    if (gains := scenario.gains) is not None:
        return _about_own_gains(scenario, max(map(max, (*gains.alice_relay, *gains.relay_bob))))
    layout = scenario.layout
    hops = (math.dist(end, relay) for end in (layout.alice, layout.bob) for relay in layout.relays)
    if scenario.radio and max(hops) < LEAST_METRES:
        return ["With a radio, lengths are metres. Every hop here is under 1 m, and counts as 1 m."]
    return site_notices(scenario)


def issue_notices(scenario: Scenario) -> None:
    """Issue :func:`scenario_notices` as :class:`Notice` warnings."""
    for notice in scenario_notices(scenario):
        notify(notice)
