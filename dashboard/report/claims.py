"""What a report assumes about Eve, what its rate rests on, and its limits, for a non-specialist."""

from collections import Counter
from typing import NamedTuple

from dashboard.components.live.sentences import notice_text
from dashboard.report.survey import Survey
from dashboard.report.text import counted, listed, shortened
from dashboard.state.solved import Solved
from dashboard.state.wording import rate_in, rate_unit
from secrelay_core import Scenario
from secrelay_core.explain.exposure import exposure_sentence
from secrelay_core.explain.hops import channels_used, leak_chance
from secrelay_core.model.geometry import locate
from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.model.units import length_unit
from secrelay_core.propagation.notices import assumed_eve_gain
from secrelay_core.propagation.worst_place import is_placed
from secrelay_core.support.typed_numbers import number_text
from secrelay_core.wiretap.statements import percent_at_most

PREMISE = (
    "Alice sends Bob a secret by radio, through relays, with no key and no encryption. "
    "It stays secret because the eavesdropper, Eve, hears more noise than they do."
)
DEVICES_NOTE = (
    "A relay passes the secret on, and a jammer sends noise. Alice and the relays may use less power than "
    "they have, since more can help Eve."
)
CHANNELS_NOTE = (
    "The two hops take turns. In each, a channel is matched to one relay or left idle. "
    "A bar's height is the channel's power, and its colour or number is the relay."
)
CREDIT = (
    "Made with SecRelay. The model follows L. Senigagliesi, M. Baldi and S. Tomasin, “Resource Allocation "
    "for Secure Gaussian Parallel Relay Channels with Finite-Length Coding and Discrete Constellations”."
)


class Point(NamedTuple):
    """A few words, and the sentences that explain them."""

    heading: str
    text: str


def _whereabouts(scenario: Scenario) -> str:
    """What follows "Eve" in a sentence on where she is."""
    eve = scenario.eve
    if scenario.gains:
        known = "hears exactly as the imported gains say"
        return known if scenario.knows_eve else f"has a gain of no more than {assumed_eve_gain(scenario)}"
    if scenario.knows_eve:
        return f"stands at {PARAMETERS['eve.position'].text(scenario, 3)} and her channel is known"
    if eve.areas:
        names = [f"“{shortened(eve.area_name(index), 32)}”" for index in range(len(eve.areas))]
        return f"stays within {listed(names, 'or')}"
    return f"stays at least {PARAMETERS['eve.distance'].text(scenario, 3)} from every sender"


def _equipment(scenario: Scenario) -> str:
    decibels, antennas = scenario.eve.advantage_db, counted(scenario.eve.antennas, "antenna")
    size = f"{number_text(abs(decibels), 3)}\N{NO-BREAK SPACE}dB"
    if not decibels:
        return antennas
    return f"{antennas} and a {size} advantage" if decibels > 0 else f"{antennas} and a flat loss of {size}"


def assumption(scenario: Scenario) -> str:
    """One sentence with all that a rate assumes about Eve."""
    equipment = "" if scenario.gains and scenario.knows_eve else f", with {_equipment(scenario)}"
    walls = ", and that the walls are as drawn" if scenario.site and scenario.site.walls else ""
    return f"This assumes that Eve {_whereabouts(scenario)}{equipment}{walls}."


def listener_note(scenario: Scenario) -> str:
    """What the leak at a place assumes about the listener."""
    if scenario.gains:
        return "Her gains are the assumed ones, raised or lowered alike."
    return f"She has {_equipment(scenario)}."


def _place(solved: Solved) -> Point:
    scenario = solved.scenario
    if scenario.knows_eve:
        more = "A real eavesdropper seldom tells anyone that, so this is the most hopeful case."
    elif scenario.gains:
        more = "Her gains were not imported, so this follows from her least distance."
    else:
        more = "The design is for her worst place there. Anywhere else, nothing is promised."
    return Point("Where Eve is", f"She {_whereabouts(scenario)}. {more}")


def _receiver(scenario: Scenario) -> Point:
    decibels = scenario.eve.advantage_db
    if scenario.gains and scenario.knows_eve:
        text = "Her antennas and her receiver are part of the imported gains. Better ones would hear more."
    elif decibels < 0:
        text = (
            f"She has {_equipment(scenario)}. That loss stands for something, such as a wall, that weakens "
            "all she hears wherever she is. It is assumed, and is not worked out from any plan."
        )
    else:
        times = number_text(10 ** (decibels / 10), 2)
        receiver = f"picks up every signal {times} times as strongly as" if decibels else "is as good as"
        text = f"She has {_equipment(scenario)}. Her receiver {receiver} Bob's would in her place."
    return Point("What Eve listens with", text)


def _surroundings(solved: Solved) -> Point:
    scenario = solved.scenario
    if scenario.gains:
        return Point("The imported gains", "They are taken as exact, and as one moment. Real links change.")
    exposed = exposure_sentence(solved.context) if is_placed(scenario) else ""
    if not (scenario.site and scenario.site.walls):
        return Point(
            "Open space", f"No wall is traced: signals weaken with distance alone. {exposed}".strip()
        )
    materials = Counter(MATERIALS[wall.material].label.lower() for wall in scenario.site.walls)
    kinds = ", ".join(f"{count:,} {material}" for material, count in materials.most_common())
    return Point("The walls", f"Signals are traced through the walls, doors and windows ({kinds}). {exposed}")


def _luck(solved: Solved) -> Point:
    scenario, used = solved.scenario, channels_used(solved.allocation)
    if scenario.knows_eve:
        text = "Her channel is known, so she cannot hear better than planned."
    else:
        text = (
            "Signals fade at random. On any one channel, Eve hears better than planned with a chance of "
            f"{percent_at_most(scenario.eve.outage)} (the outage probability). "
        )
        chance = percent_at_most(leak_chance(scenario, solved.allocation))
        text += (
            f"With {counted(used, 'channel')} in use over both hops, the chance of a leak on some channel is "
            f"up to {chance}."
            if used
            else "Here nothing is sent, so nothing can leak."
        )
    return Point("Eve's luck", text)


def foundations(solved: Solved) -> list[Point]:
    """What the rate rests on."""
    return [_place(solved), _receiver(solved.scenario), _surroundings(solved), _luck(solved)]


def grid_note(scenario: Scenario, survey: Survey) -> str:
    """How the leak on the plan was worked out."""
    side = number_text(survey.ground.cells.side, 2)
    if survey.levels is None:
        return "No leak was worked out, as there is no real code to listen to."
    if scenario.gains:
        grid = f"in steps of {side} dB. Between two steps Eve is given the higher leak"
    else:
        walls = ", on either side of any wall" if scenario.site and scenario.site.walls else ""
        grid = (
            f"on a grid of {side}\N{NO-BREAK SPACE}{length_unit(scenario)}, for one draw of her fading. "
            f"Each square shows the highest leak found in it{walls}"
        )
    if not (scenario.gains or scenario.knows_eve or scenario.eve.areas):
        is_nearer = locate(scenario.layout, survey.ground.start)[0] < 0.99 * scenario.eve.distance
        grid += ". To fit on the map, she starts nearer than is assumed" * is_nearer
    picture = " Her picture was simulated at a point with about the same leak." if survey.pictures else ""
    return f"Leaks were computed ahead {grid}.{picture}"


def _real_code(scenario: Scenario, rate: float | None) -> Point:
    if rate is None:
        found = "The real code for these settings is too large to build for a report."
    elif rate:
        found = (
            f"A real code, built for this report, carries {rate_in(scenario, rate)}\xa0{rate_unit(scenario)}."
        )
    else:
        found = "A real code of this length carries nothing here."
    return Point(
        "The rate is a model's", f"It is an approximation, and no guarantee for a given code. {found}"
    )


def limits_of(scenario: Scenario, survey: Survey) -> list[Point]:
    """What the report does not show or promise."""
    points = [_real_code(scenario, survey.code_rate)]
    if not scenario.gains:
        model = (
            "The model has one floor, and no furniture, people or diffraction."
            if scenario.site
            else "The model has no walls, and its fading is statistical."
        )
        points.append(Point("Nothing was measured", f"{model} Measure on the spot before you rely on it."))
    threats = "Eve does not transmit, pose as Bob or team up with others, and the relays are trusted."
    points.append(Point("It stops a listener only", f"{threats} Use it beside encryption, not in its place."))
    if scenario.jammers:
        jamming = "Real jamming needs a licence, or is illegal. With jammers, the plan's leaks are estimates."
        points.append(Point("Jamming is regulated", jamming))
    if scenario.coding.required_equivocation < 1:
        hidden = f"{number_text(100 * scenario.coding.required_equivocation, 3)} %"
        points.append(Point("Some leak is accepted", f"The rate asks that only {hidden} stays hidden."))
    if notice := notice_text(scenario):
        points.append(Point("Check the scenario", notice))
    return points
