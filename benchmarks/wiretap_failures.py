"""How often the real code's codewords fail, against κ: ``python -m benchmarks.wiretap_failures``.

Every hop of each code is simulated, with its list decoder and CRC. A row's upper limit has 95 % confidence.
"""

import argparse
import math
from collections.abc import Iterator

import numpy as np
from scipy.stats import beta

from benchmarks.markdown import print_head, print_row
from dashboard.state.presets import OPENING, PRESETS, SITES
from secrelay_core import Scenario
from secrelay_core.wiretap.code import design
from secrelay_core.wiretap.transmission import transmit

_BITS_AT_ONCE = 2**23
# For each constellation, an SNR in dB at which the code uses all of its points.
SUITED_DB = {"bpsk": 2, "qpsk": 4, "8psk": 10, "16qam": 13, "64qam": 20, "256qam": 27}


def one_channel(constellation: str, length: int) -> Scenario:
    """One relay, with Eve 12 dB below each receiver."""
    bob, eve = (10 ** ((SUITED_DB[constellation] - below) / 10) for below in (0, 12))
    gains = {"alice_relay": [[bob]], "relay_bob": [[bob]], "alice_eve": [eve], "relay_eve": [[eve]]}
    return Scenario.from_dict({"gains": gains, "constellation": constellation, "codeword_length": length})


def _cases() -> Iterator[tuple[str, Scenario]]:
    """Longer codes have a larger κ, so that all cases need about the same number of bits."""
    for length, error_rate in ((64, 1e-4), (128, 1e-3), (128, 0.1), (1024, 1e-3), (4096, 1e-2)):
        yield "Opening", OPENING.with_changes({"codeword_length": length, "error_rate": error_rate})
    for name in SUITED_DB:
        yield "One channel", one_channel(name, 64)
    for name in SITES:
        yield name, PRESETS[name][1].with_changes({"error_rate": 0.03})
        yield name, PRESETS[name][1].with_changes({"codeword_length": 128, "error_rate": 0.01})


def failures(scenario: Scenario, expected: float) -> tuple[int, list[int]]:
    """The codewords that each hop sent, enough for ``expected`` failures in all at κ, and its failures."""
    code = design(scenario, "local-search")
    if code.reason:
        return 0, []
    wanted = math.ceil(expected / scenario.error_rate / len(code.hops))
    blocks = min(wanted, max(_BITS_AT_ONCE // code.coded_bits, 8))
    sent, failed = 0, np.zeros(len(code.hops), dtype=np.int64)
    while sent < wanted:
        transmission = transmit(code, bytes(blocks * code.capacity // 8), seed=sent)
        failed += [hop.failed_codewords for route in transmission.on_air for hop in route]
        sent += transmission.blocks
    return sent, failed.tolist()


def print_failures(title: str, scenario: Scenario, expected: float) -> None:
    """One row of the table."""
    each, by_hop = failures(scenario, expected)
    sent, failed, kappa = each * len(by_hop), sum(by_hop), scenario.error_rate
    if sent:
        shares = (
            f"{share / kappa:.2f}" for share in (failed / sent, beta.ppf(0.95, failed + 1, sent - failed))
        )
        case = title, scenario.constellation, scenario.codeword_length, kappa
        print_row(*case, f"{sent:,}", failed, *shares, f"{max(by_hop)} of {each:,}")


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    about = "the failures that each row would have at exactly κ (default: %(default)s)"
    parser.add_argument("--expected", type=float, default=15, help=about)
    expected = parser.parse_args().expected
    heads = ("Codewords", "Failed", "Rate over κ", "Upper limit", "Worst hop")
    print_head("", "Case", "Constellation", "m", "κ", *heads)
    for title, scenario in _cases():
        print_failures(title, scenario, expected)


if __name__ == "__main__":
    main()
