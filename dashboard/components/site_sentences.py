"""What the Site page and a report say about the rate, and about how the signal reaches Eve."""

from dashboard.state.solved import Solved, quick_method
from dashboard.state.wording import rate_in
from secrelay_core import Scenario
from secrelay_core.explain.coverage import unhindered_rates
from secrelay_core.explain.exposure import exposure
from secrelay_core.explain.zero import zero_reason
from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.site import Wall
from secrelay_core.propagation.paths import Path
from secrelay_core.wiretap.statements import bits_at_most, percent_at_most

_NOTABLE_COST = 0.15  # of the rate with no Eve and no jammers
_KINDS = {"glass": "a window", "coated-glass": "a coated window", "wood": "a wooden door or wall"}


def _sender_name(sender: int) -> str:
    return f"relay {sender}" if sender else "Alice"


def _megabits(scenario: Scenario, rate: float) -> str:
    return f"{rate_in(scenario, rate)}\N{NO-BREAK SPACE}Mbit/s"


def _wall_words(wall: Wall) -> str:
    usual = _KINDS.get(wall.material, f"a {MATERIALS[wall.material].label.lower()} wall")
    return f"“{wall.name}”" if wall.name else usual


def _route(scenario: Scenario, path: Path) -> str:
    """How a path arrives, as in "through a window": by the last wall that it passes."""
    if scenario.site and path.through:
        return f"through {_wall_words(scenario.site.walls[path.through[-1]])}"
    return "by an echo, through no wall" if path.off else "with no wall between"


def path_sentence(scenario: Scenario, sender: int, paths: list[Path], *, silent: bool = False) -> str:
    """Whom Eve hears loudest, and how. If all are ``silent``, it is whom she would hear."""
    if not paths:
        return "No signal reaches her."
    hears = "would hear" if silent else "hears"
    return f"She {hears} {_sender_name(sender)} best, {_route(scenario, paths[0])}."


def leak_sentence(leak: float, bits: float | None = None) -> str:
    """The bound on what Eve learns where she stands, as a share and, if it is known, in bits."""
    in_bits = "" if bits is None else f" ({bits_at_most(bits)})"
    return (
        "She may learn all of it." if leak > 0.99 else f"She learns at most {percent_at_most(leak)}{in_bits}."
    )


def _threat(solved: Solved) -> str:
    """Where Eve does most harm, and how the signal gets there."""
    scenario, worst = solved.scenario, exposure(solved.context)
    if scenario.knows_eve:
        return "Eve limits it, from her known place."
    where = "from outside her zone" if worst.area is None else f"in “{scenario.eve.area_name(worst.area)}”"
    walls = scenario.site.walls if scenario.site else ()
    how = "" if worst.wall is None else f" through {_wall_words(walls[worst.wall])}"
    return f"Eve limits it: {where} she could hear {_sender_name(worst.sender)}{how}."


def limit_sentence(solved: Solved) -> str:
    """What limits the rate most, of Eve, the jammers' noise and the signal, or why the rate is zero."""
    scenario, rate = solved.scenario, solved.allocation.rate
    if rate <= 0:
        return zero_reason(solved.context)
    without_eve, unhindered = unhindered_rates(scenario, quick_method(solved.method))
    eve, jammers = without_eve - rate, unhindered - without_eve
    if max(eve, jammers) < _NOTABLE_COST * unhindered:
        return "Eve costs little here. More rate needs more relays, more power or a wider band."
    if eve >= jammers:
        return f"{_threat(solved)} Without her it would be {_megabits(scenario, without_eve)}."
    lost = _megabits(scenario, jammers)
    return (
        f"The jammers limit it: their noise reaches Bob or the relays too, and costs {lost}. Try less power."
    )
