"""A plan in plain words, for the command, the page and the report."""

import math

from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import power_text
from secrelay_core.planning.measuring import RISK, total_power
from secrelay_core.planning.result import Plan, devices_text
from secrelay_core.support.typed_numbers import number_text


def mbps_digits(mbps: float) -> str:
    """A rate with three digits, rounded down so that it never seems to meet a target that it misses.

    >>> mbps_digits(9.9996), mbps_digits(0)
    ('9.99', '0')
    """
    unit = 10.0 ** (math.floor(math.log10(mbps)) - 2) if mbps > 0 else 1.0
    return number_text(math.floor(mbps / unit + 1e-9) * unit, 3)


def mbps_text(mbps: float) -> str:
    """:func:`mbps_digits` with the unit.

    >>> mbps_text(9.9996), mbps_text(0)
    ('9.99 Mbit/s', '0 Mbit/s')
    """
    return f"{mbps_digits(mbps)} Mbit/s"


def _percent(share: float) -> str:
    return f"{number_text(100 * share, 4)} %"


def share_text(found: Plan) -> str:
    """The share that must reach the target, as in "95 % of fading draws"."""
    return f"{_percent(found.need.share)} of fading draws"


def need_text(found: Plan) -> str:
    """The need, as in "10 Mbit/s in 95 % of fading draws"."""
    return f"{number_text(found.need.target_mbps, 6)} Mbit/s in {share_text(found)}"


def verdict(found: Plan) -> str:
    """Whether the need is met, and by what."""
    relays, jammers, target = found.scenario.relay_count, len(found.scenario.jammers), found.need.target_mbps
    devices, need = devices_text(relays, jammers), f"the need of {number_text(target, 6)} Mbit/s"
    if found.reached:
        return f"{devices} {'meet' if relays + jammers > 1 else 'meets'} {need}."
    if found.mbps >= target:
        return f"{devices} may meet {need}, but the draws leave it in doubt."
    return f"No layout was found that meets {need}. The best has {devices}."


def figure_sentence(found: Plan) -> str:
    """The figure, and where it comes from."""
    draws = f"{found.figure.draws:,} fresh fading draws, which the search never saw"
    if found.mbps == 0:
        return f"It carries nothing in over {_percent(1 - found.need.share)} of {draws}."
    return f"It carries at least {mbps_text(found.mbps)} in {_percent(found.need.share)} of {draws}."


def eve_sentence(scenario: Scenario) -> str:
    """What the figures assume about Eve."""
    eve = scenario.eve
    if scenario.knows_eve:
        where = f"stays at ({eve.position[0]:g}, {eve.position[1]:g}) m and that her channels are known"
    elif eve.areas:
        where = f"stays in her areas ({', '.join(eve.area_name(n) for n in range(len(eve.areas)))})"
    else:
        where = f"stays at least {number_text(eve.distance, 4)} m from every sender"
    has = f"{eve.antennas} antenna{'s' * (eve.antennas > 1)}"
    has += f" and an advantage of {number_text(eve.advantage_db, 3)} dB" if eve.advantage_db else ""
    risk = (
        "" if scenario.knows_eve else f" Each channel may leak with probability {number_text(eve.outage, 3)}."
    )
    return f"This assumes that Eve {where}, with {has}.{risk}"


def remarks(found: Plan) -> list[str]:
    """What else a reader should know of this plan. Most plans have nothing."""
    notes = []
    if found.options[0].reached:
        notes.append("Alice straight to Bob meets the need too, with no relay at all.")
    if found.cut_short:
        notes.append("The time limit cut the search short, so a longer one may find a better plan.")
    return notes


def direct_sentence(found: Plan) -> str:
    """What the first of the options is, and why there are no more if some were left out."""
    power = power_text(found.scenario, total_power(found.scenario))
    sentence = f"With no relay, Alice sends straight to Bob all the time, with the plan's total of {power}."
    is_short = len(found.options) <= found.need.most_relays + found.need.most_jammers and not found.cut_short
    return f"Numbers of devices that added nothing are left out. {sentence}" if is_short else sentence


def changes_sentence(found: Plan) -> str:
    """What introduces the changes to the building, or says that there are none."""
    if found.changes:
        return "With these devices and one change to the building:"
    return f"No helpful change to the building was found{' in time' * found.cut_short}."


def statistics(found: Plan) -> list[str]:
    """The statistics behind the figure, for readers who want them."""
    figure, need = found.figure, found.need
    bounds = f"at least {mbps_text(figure.low)}"
    bounds += f" and at most {number_text(figure.high, 3)} Mbit/s" if math.isfinite(figure.high) else ""
    return [
        f"The figure is the {_percent(1 - need.share)} quantile of the rate over fading draws 0 to "
        f"{figure.draws - 1:,}, solved by '{need.method}'. Their mean is {mbps_text(figure.mean)}.",
        f"The true quantile is {bounds}. Each bound is an order statistic, and holds with at least "
        f"{_percent(1 - RISK)} confidence for all the designs that were compared at once.",
        "The need counts as met only if the lower bound meets it. The bounds cover the fading alone, and no "
        "error in the walls or in what is assumed of Eve.",
        f"The search tried up to {devices_text(need.most_relays, need.most_jammers)}. It proves nothing, so "
        "a better or smaller design may exist.",
    ]
