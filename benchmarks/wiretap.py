"""The real code: its share of the model's rate, its leak, and its time and memory.

Run ``python -m benchmarks.wiretap``. Times are processor times, with the kernels and tables loaded.
"""

import functools

import numpy as np

from benchmarks.costs import timed, traced_peak
from benchmarks.markdown import print_head, print_row
from dashboard.state.presets import OPENING
from secrelay_core import Scenario, send
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.wiretap.code import DEFAULT_LEAK, design
from secrelay_core.wiretap.eavesdropping import overhear
from secrelay_core.wiretap.listener import gains_of_listener
from secrelay_core.wiretap.sending import wrong_share
from secrelay_core.wiretap.transmission import transmit

_LENGTHS = (128, 1024, 4096, 16_384)
_LENGTH_HEADS = [f"m = {length:,}" for length in _LENGTHS]
# For each constellation, an SNR in dB at which the code uses all of its points.
_SNR_DB = {"bpsk": 2, "qpsk": 4, "8psk": 10, "16qam": 13, "64qam": 20, "256qam": 27}
_MESSAGE = np.random.default_rng(0).bytes(2**19)
_SHORT = _MESSAGE[:2048]


def _shares() -> None:
    title = "The opening scenario with optimal: share of the model's rate, and time to design and send 2 kB"
    print_head(title, "Constellation", *_LENGTH_HEADS)
    for name in _SNR_DB:
        cells = []
        for length in _LENGTHS:
            scenario = OPENING.with_changes({"constellation": name, "codeword_length": length})
            if design(scenario).reason:
                cells.append("0")
                continue
            sent, seconds = timed(functools.partial(send, scenario, _SHORT))
            cells.append(f"{100 * sent.rate / sent.model_rate:.0f} %, {seconds:.2f} s")
        print_row(CONSTELLATIONS[name].label, *cells)


def _leaks() -> None:
    title = "One channel, Eve 12 dB below the receiver: the simulated leak over its allowance"
    print_head(title, "Constellation", *_LENGTH_HEADS)
    for name, snr_db in _SNR_DB.items():
        bob, eve = 10 ** (snr_db / 10), 10 ** ((snr_db - 12) / 10)
        gains = {"alice_relay": [[bob]], "relay_bob": [[bob]], "alice_eve": [eve], "relay_eve": [[eve]]}
        links = ({"gains": gains, "constellation": name, "codeword_length": m} for m in _LENGTHS)
        leaks = (send(Scenario.from_dict(link), b"", "uniform").leak for link in links)
        print_row(CONSTELLATIONS[name].label, *(f"{leak / (2 * DEFAULT_LEAK):.2f}" for leak in leaks))


def _listeners() -> None:
    heads = ("Boost (dB)", "Eve's wrong bits", "Leak", "With an ordinary code", "Time of a quick listen")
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
    for size in (2, 32, 128, 512):
        call = functools.partial(send, OPENING, _MESSAGE[: 1024 * size])
        print_row(size, f"{timed(call)[1]:.2f}", f"{traced_peak(call) / 1e6:.0f}")


if __name__ == "__main__":
    send(OPENING, _SHORT)
    _shares()
    _leaks()
    _listeners()
    _growth()
