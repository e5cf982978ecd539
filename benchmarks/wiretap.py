"""The real code: its share of the model's rate, its leak, and its time and memory.

Run ``python -m benchmarks.wiretap``. Times are processor times, with the kernels and tables loaded.
"""

import functools

import numpy as np

from benchmarks.costs import timed, traced_peak
from benchmarks.markdown import print_head, print_row
from dashboard.state.presets import OPENING
from dashboard.state.secret_picture import words_picture
from secrelay_core import send
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.wiretap.code import design
from secrelay_core.wiretap.eavesdropping import overhear
from secrelay_core.wiretap.guessing import beliefs
from secrelay_core.wiretap.listener import gains_of_listener
from secrelay_core.wiretap.sending import wrong_share
from secrelay_core.wiretap.signals import constellations_up_to
from secrelay_core.wiretap.transmission import transmit

_LENGTHS = (128, 1024, 4096, 16_384)
_LENGTH_HEADS = [f"m = {length:,}" for length in _LENGTHS]
_MESSAGE = np.random.default_rng(0).bytes(2**19)
_SHORT = _MESSAGE[:2048]


def _shares() -> None:
    title = "The opening scenario with optimal: share of the model's rate, and time to design and send 2 kB"
    print_head(title, "Constellation", *_LENGTH_HEADS)
    for name in constellations_up_to("256qam"):
        cells = []
        for length in _LENGTHS:
            scenario = OPENING.with_changes({"constellation": name, "codeword_length": length})
            design(scenario, "local-search")  # which makes the tables for this length
            sent, seconds = timed(functools.partial(send, scenario, _SHORT))
            cells.append(f"{100 * sent.rate / sent.model_rate:.0f} %, {seconds:.2f} s")
        print_row(CONSTELLATIONS[name].label, *cells)


def _other_draws() -> None:
    title = "The opening layout with local search: least, median and highest share over 8 fading draws"
    print_head(title, *_LENGTH_HEADS[:3])
    cells = []
    for length in _LENGTHS[:3]:
        scenario = OPENING.with_changes({"codeword_length": length})
        codes = (design(scenario.with_changes({"seed": seed}), "local-search") for seed in range(8))
        shares = np.percentile([100 * code.rate / code.model_rate for code in codes], (0, 50, 100))
        cells.append(", ".join(f"{share:.0f} %" for share in shares))
    print_row(*cells)


def _guesses() -> None:
    words, trials = ("ATTACK", "RETREAT", "YES", "NO"), 24
    heads = ("Allowance", "Rate (b/s/Hz)", "Leak (bits)", f"Right picks in {trials}")
    print_head("The opening scenario at m = 128: an Eve who suspects four words", *heads)
    pictures = [words_picture(word) for word in words]
    for allowance in (1e-2, 1e-6):
        code, right = design(OPENING.with_changes({"codeword_length": 128}), leak=allowance), 0
        for seed in range(trials):
            sent = transmit(code, pictures[seed % len(words)], seed)
            right += int(np.argmax(beliefs(sent, pictures, code.eve_gain)) == seed % len(words))
        print_row(allowance, f"{code.rate:.2f}", f"{overhear(sent).leak_bits:.3g}", right)


def _listeners() -> None:
    heads = ("Boost (dB)", "Eve's wrong bits", "Leak", "With an ordinary code", "Time to listen")
    print_head("The opening scenario, 1 kB: Eve with more than the planned gains", *heads)
    message = _MESSAGE[:1024]
    guarded, plain = (transmit(design(OPENING, ordinary=ordinary), message) for ordinary in (False, True))
    for boost_db in (0, 2, 5, 10):
        gain = gains_of_listener(guarded.code, None, boost_db)
        _, seconds = timed(functools.partial(overhear, guarded, gain))
        hidden, read = overhear(guarded, gain), overhear(plain, gain)
        shares = wrong_share(message, hidden.guess), hidden.leak, wrong_share(message, read.guess)
        print_row(boost_db, *(f"{100 * share:.1f} %" for share in shares), f"{1000 * seconds:.0f} ms")


def _growth() -> None:
    print_head(
        "The opening scenario: growth with the message", "Message (kB)", "Time (s)", "Peak memory (MB)"
    )
    for size in (2, 32, 128):
        call = functools.partial(send, OPENING, _MESSAGE[: 1024 * size])
        print_row(size, f"{timed(call)[1]:.2f}", f"{traced_peak(call) / 1e6:.0f}")


if __name__ == "__main__":
    send(OPENING, _SHORT)
    _shares()
    _other_draws()
    _guesses()
    _listeners()
    _growth()
