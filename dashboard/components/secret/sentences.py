"""What is said about a secret that has been sent."""

from collections.abc import Sequence

from dashboard.state.wording import rate_in, rate_unit
from secrelay_core import InputError
from secrelay_core.wiretap import statements
from secrelay_core.wiretap.code import DEFAULT_LEAK, Code
from secrelay_core.wiretap.eavesdropping import Overheard
from secrelay_core.wiretap.transmission import Transmission

# The verdicts on Eve, by the largest leak that each may stand beside.
_VERDICTS = ((2 * DEFAULT_LEAK, "Nearly all hidden"), (0.27, "A trace leaks"), (0.65, "It shows through"))
_READABLE_ERRORS = 0.18


def percent(share: float) -> str:
    """A share in whole per cent, or with a decimal where that hides a small one."""
    if 0 < share < 0.001:
        return "under 0.1\N{NO-BREAK SPACE}%"
    return f"{100 * share:.{1 if 0 < share < 0.095 else 0}f}\N{NO-BREAK SPACE}%"


def bob_verdict(sent: Transmission, errors: float) -> tuple[str, str]:
    """A few words on Bob's picture, and the figure behind them."""
    if not errors:
        return "A perfect copy", "Every dot is right."
    failed = f"{sent.failed_codewords:,} of {sent.codewords:,} codewords failed"
    return "A damaged copy", f"{failed}, and {percent(errors)} of the dots are wrong."


def leak_verdict(leak: float, leak_bits: float) -> str:
    """A few words on what Eve can learn. They rest on the bound, since a picture can hide a leak."""
    if leak_bits < statements.NEGLIGIBLE_BITS:
        return "Only noise"
    return next((words for most, words in _VERDICTS if leak <= most), "She may read it")


def eve_verdict(overheard: Overheard, errors: float, outage_chance: float = 0.0) -> tuple[str, str]:
    """A few words on Eve's picture, and the figure behind them."""
    verdict = leak_verdict(overheard.leak, overheard.leak_bits)
    if outage_chance > 0.5 and overheard.leak <= _VERDICTS[0][0]:
        verdict = "Hidden only by luck"
    if overheard.leak > _VERDICTS[-1][0] and errors < _READABLE_ERRORS:
        verdict = "She can read it"
    return verdict, f"{percent(errors)} of the dots are wrong." if errors else "Every dot is right."


def shading_subject(*, silent: bool) -> str:
    """The words before the key of a map that is shaded by the leak."""
    return "If Alice sent anyway, a listener would learn" if silent else "A listener learns"


def pick_sentence(beliefs: Sequence[tuple[str, float]]) -> str:
    """Which of the messages that she suspects Eve takes to be the real one."""
    words, chance = max(beliefs, key=lambda belief: belief[1])
    if chance < 1.3 / len(beliefs):
        return f"She cannot tell {len(beliefs)} messages apart."
    sure = "over 99\N{NO-BREAK SPACE}%" if chance > 0.99 else percent(chance)
    return f"Of {len(beliefs)} messages she picks “{words}”, {sure} sure."


def rate_sentence(code: Code) -> str:
    """The real code's rate beside the model's."""
    real, model = (rate_in(code.scenario, rate) for rate in (code.rate, code.model_rate))
    unit = rate_unit(code.scenario)
    if code.ordinary:
        return f"This code carries {real} {unit}, where the model allows {model} in secret."
    return f"This code carries {real} {unit}, {percent(code.rate / code.model_rate)} of the model's {model}."


def leak_sentence(overheard: Overheard, outage_chance: float) -> str:
    """The bound on what the listener learns, and the chance that it is void."""
    return statements.leak_sentence(overheard.leak, overheard.leak_bits, outage_chance)


def small_print(sent: Transmission, overheard: Overheard, outage_chance: float) -> str:
    """What the leak means for a message that can be guessed, and the chance that Bob gets all of it."""
    guessing = statements.guessing_sentence(overheard.leak_bits, outage_chance)
    return f"{guessing} {statements.arrival_sentence(sent.arrival_chance)}"


def _why_the_rate_rose(first: Code, redesigned: Code) -> str:
    if (redesigned.eve_gain <= first.eve_gain).all():
        return "as this Eve hears no channel better than was first allowed for"
    if first.scenario.knows_eve:
        return "as the new code uses the channels that she hears badly from here"
    return "as the new code knows her fading, and uses the channels that she hears badly"


def price_sentence(first: Code, redesigned: Code) -> str:
    """What redesigning for the listener did to the rate."""
    before, after = (rate_in(code.scenario, code.rate) for code in (first, redesigned))
    change = f"from {before} to {after} {rate_unit(first.scenario)}"
    if before == after:
        return "Redesigning left the rate as it was."
    if redesigned.rate < first.rate:
        return f"The price: the rate fell {change}."
    return f"Redesigning raised the rate {change}, {_why_the_rate_rose(first, redesigned)}."


def why_unsent(code: Code | None, error: InputError, *, redesigned: bool) -> str:
    """Why there is no picture. ``code`` is None if it could not be designed."""
    if code is None:
        return f"This page cannot build the code: {error.message} Explore has these settings."
    if not code.reason:
        rate = f"{rate_in(code.scenario, code.rate)} {rate_unit(code.scenario)}"
        return f"This code carries only {rate}, so the picture would take too long to simulate."
    if code.zero_reason and not redesigned:
        return (
            f"The model's secrecy rate is zero in this scenario, so Alice sends nothing. {code.zero_reason}"
        )
    if code.zero_reason:
        cause = "Eve hears so well that the model's secrecy rate is zero"
    else:
        allowed = f"{rate_in(code.scenario, code.model_rate)} {rate_unit(code.scenario)}"
        cause = (
            f"The model allows {allowed}, but no bit of a real code of this length "
            "is both clear to Bob and hidden from Eve"
        )
    remedy = (
        "Move her away or weaken her antenna, and redesign again."
        if redesigned
        else "It takes longer codewords, or an Eve who is further away."
    )
    return f"{cause}, so Alice sends nothing. {remedy}"
