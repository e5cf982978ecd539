"""What may truthfully be said of a transmission. Bounds are rounded so that they stay true."""

import math

#: A message that can be guessed counts as protected when its leak is under this many bits.
NEGLIGIBLE_BITS = 0.1


def _rounded_up(value: float) -> str:
    """A bound with two significant digits, or with all the digits of its whole part."""
    if value <= 0:
        return "0"
    decimals = max(0, 1 - math.floor(math.log10(value)))
    text = f"{math.ceil(value * 10**decimals * (1 - 1e-12)) / 10**decimals:,.{decimals}f}"
    return text.rstrip("0").removesuffix(".") if decimals else text


def percent_at_most(share: float) -> str:
    """An upper bound on a share, in per cent.

    >>> percent_at_most(0.00912).split()
    ['0.92', '%']
    """
    return f"{_rounded_up(100 * max(share, 1e-6) if share else 0)}\N{NO-BREAK SPACE}%"


def bits_at_most(bits: float) -> str:
    """An upper bound on a number of bits, with its unit."""
    number = _rounded_up(max(bits, 1e-4) if bits else 0)
    return f"{number}\N{NO-BREAK SPACE}{'bit' if number == '1' else 'bits'}"


def leak_sentence(leak: float, leak_bits: float, outage_chance: float) -> str:
    """The bound on what Eve learns, with the chance that fading makes it void."""
    if leak > 0.99:
        return "Eve may learn all of the message."
    bound = f"at most {percent_at_most(leak)} of the message ({bits_at_most(leak_bits)})"
    if not outage_chance:
        return f"Eve learns {bound}."
    chance = percent_at_most(outage_chance)
    if outage_chance > 0.5:
        return f"Fading favours Eve with a chance of up to {chance}. Only otherwise does she learn {bound}."
    return f"Eve learns {bound}, unless fading favours her (chance: {chance})."


def guessing_sentence(leak_bits: float, outage_chance: float) -> str:
    """Whether a leak of this size protects a message that is one of a few that Eve could list.

    By Pinsker's inequality, I bits raise her chance of guessing the message by at most √(I · ln 2 / 2).
    """
    if leak_bits < NEGLIGIBLE_BITS:
        whose = "Unless fading favours her, her" if outage_chance else "Her"
        points = _rounded_up(100 * math.sqrt(max(leak_bits, 1e-8) * math.log(2) / 2))
        return f"{whose} chance to guess the message rises by at most {points} percentage points."
    return "A message that she could guess is safe only if the leak is well under one bit."


def arrival_sentence(arrival_chance: float) -> str:
    """The least chance that Bob gets every bit."""
    if arrival_chance < 0.01:
        return "So many codewords are needed that some will probably fail."
    decimals = min(max(0, -math.floor(math.log10(max(1 - arrival_chance, 1e-9))) - 1), 4)
    least = math.floor(min(arrival_chance, 1 - 1e-6) * 10 ** (decimals + 2) + 1e-9) / 10**decimals
    return f"The whole message arrives with a chance of at least {least:.{decimals}f}\N{NO-BREAK SPACE}%."
