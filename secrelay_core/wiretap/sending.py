"""``send``: design a code, send a message with it, and listen as Eve."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from secrelay_core.allocation.methods import MethodChoice
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.propagation.notices import issue_notices
from secrelay_core.support.display import ShownAsTable, short_text
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import to_number
from secrelay_core.wiretap import statements
from secrelay_core.wiretap.code import DEFAULT_LEAK, DEFAULT_METHOD, design
from secrelay_core.wiretap.eavesdropping import overhear
from secrelay_core.wiretap.listener import boost_factor, checked_position, gains_of_listener
from secrelay_core.wiretap.transmission import checked_message, transmit


def wrong_share(message: bytes, copy: bytes) -> float:
    """The share of a message's bits that a copy of the same size has wrong."""
    differences = np.frombuffer(message, np.uint8) ^ np.frombuffer(copy, np.uint8)
    return int(np.unpackbits(differences).sum()) / max(8 * len(message), 1)


@dataclass(frozen=True)
class Sent(ShownAsTable):
    """What :func:`send` returns: Bob's and Eve's copies of a message, and the code's figures.

    Attributes:
        message: What Alice sent.
        received: What Bob decoded. A codeword that failed leaves wrong bits in it.
        overheard: Eve's best guess of each bit, from both hops, when she is told all earlier bits.
        rate: What the code carries end to end, in b/s/Hz, when the message fills its codewords.
        model_rate: The rate that :func:`solve` gives for the same scenario and method, in b/s/Hz.
        leak: The bound on what the listening Eve learns over both hops, as a share of the message, from 0
            to 1. :attr:`leak_bits` gives it in bits. It holds unless there is an outage.
        codewords: How many codewords were sent, over both hops.
        failed_codewords: How many of them gave a relay or Bob wrong message bits.
        notes: Sentences that say what was built in place of anything that cannot be.
        outage_chance: The chance that fading lets an Eve at her worst place hear some channel better than
            was planned, so that ``leak`` does not hold. It is 0 with full CSI, and for a ``listener``, whose
            ``leak`` is for the one fading draw that she has.
        arrival_chance: The least chance that Bob gets the whole message: (1 − κ) to the power ``codewords``.

    >>> sent = send(Scenario.from_dict({"channels": 4}), b"Meet at noon.")
    >>> sent.bob_errors, sent.eve_errors > 0.3
    (0.0, True)
    """

    message: bytes
    received: bytes
    overheard: bytes
    rate: float
    model_rate: float
    leak: float
    codewords: int
    failed_codewords: int
    notes: tuple[str, ...]
    outage_chance: float = 0.0
    arrival_chance: float = 0.0

    @property
    def leak_bits(self) -> float:
        """The bound ``leak``, in bits of the whole message.

        A message that Eve can guess, such as one of a few words, is protected only when this is well under 1.
        """
        return self.leak * 8 * len(self.message)

    @property
    def bob_errors(self) -> float:
        """The share of the message's bits that are wrong in ``received``."""
        return wrong_share(self.message, self.received)

    @property
    def eve_errors(self) -> float:
        """The share of the message's bits that are wrong in ``overheard``. Guessing blindly gives ½."""
        return wrong_share(self.message, self.overheard)

    def _table_rows(self) -> dict[str, str]:
        copies = {"Alice sent": self.message, "Bob got": self.received, "Eve guessed": self.overheard}
        return {
            **{label: short_text(data.decode(errors="surrogateescape")) for label, data in copies.items()},
            "Wrong bits": f"Bob {self.bob_errors:.1%}, Eve {self.eve_errors:.1%} (blind guesses: 50%)",
            "Rate": f"{self.rate:.4g} b/s/Hz, against the model's {self.model_rate:.4g}",
            "Arrival": statements.arrival_sentence(self.arrival_chance),
            "Leak": statements.leak_sentence(self.leak, self.leak_bits, self.outage_chance),
            **({"Notes": " ".join(self.notes)} if self.notes else {}),
        }

    def to_dict(self) -> dict[str, Any]:
        """Every attribute and property, as plain JSON data. Bytes are written in hexadecimal."""
        data = {
            name: value.hex() if isinstance(value, bytes) else value for name, value in vars(self).items()
        }
        return data | {
            "notes": list(self.notes),
            "leak_bits": self.leak_bits,
            "bob_errors": self.bob_errors,
            "eve_errors": self.eve_errors,
        }


def send(
    scenario: Scenario,
    message: bytes,
    method: MethodChoice = DEFAULT_METHOD,
    leak: float = DEFAULT_LEAK,
    listener: tuple[float, float] | None = None,
    eve_boost_db: float = 0.0,
    seed: int = 0,
) -> Sent:
    """Send bytes from Alice to Bob with a polar wiretap code, through simulated noise, while Eve listens.

    The message is split over the relays and channels that ``method`` allocates. Each relay decodes its part
    and encodes it afresh. The code is that of H. Mahdavifar and A. Vardy (2011), with multilevel coding. If
    c_i is what Eve learns of input bit i when told all earlier bits, then for each codeword

        I(message; all that Eve hears) ≤ Σ c_i over the message, CRC and frozen bits

    and the code takes the largest message for which this is at most ``leak`` times its size. Receivers
    use CRC-aided list decoding, and the sum is computed by density evolution that errs upward.

    The allocation can differ from that of :func:`solve`. A built-in method allocates the channels at
    κ = 0.001, for the scenario's constellation or a smaller one that carries more; ``"optimal"`` does so by
    local search. The powers are chosen for the real code, except that ``"water-filling"``, ``"uniform"`` and
    a function that returns powers keep theirs. A weak channel may use a smaller constellation.

    This is a simulation for teaching and research. Its random bits are not secret, so it cannot protect
    real data.

    Args:
        scenario: The network, and the Eve whom the code is designed for. Gaussian input, real signalling
            and a length that is infinite or no power of two are replaced by the nearest thing that can be
            built, with a :class:`Notice`.
        message: Up to 1 MiB of bytes.
        method: The allocation method, a name or your own function, as for :func:`solve`.
        leak: The allowance for each of the two hops, as a share of the message.
        listener: Where the listening Eve stands, as (x, y) in the layout's units. She then has fading of
            her own. Without it she has exactly the gains that the code was designed for.
        eve_boost_db: Multiplies all that the listener receives, jammers included, in dB. The code stays.
        seed: Picks the noise and the random bits. The fading comes from the scenario's own seed.

    Returns:
        A :class:`Sent`, with Bob's copy, Eve's best guess, the code's rate and the leak.

    Raises:
        InputError: If an argument is wrong, a limit is passed, or the code can carry nothing.

    >>> scenario = Scenario.from_dict({"channels": 4})
    >>> sent = send(scenario, b"Meet at noon.")
    >>> sent.received, sent.leak < 0.02, sent.rate < sent.model_rate
    (b'Meet at noon.', True, True)
    >>> send(scenario, b"Meet at noon.", eve_boost_db=50).overheard
    b'Meet at noon.'
    """
    # Everything is checked before the allocation, which can take long.
    require_scenario(scenario)
    message, seed = checked_message(message), int(to_number(seed, limits.SEED, "seed"))
    position = None if listener is None else checked_position(scenario, listener)
    boost_factor(eve_boost_db)
    issue_notices(scenario)

    code = design(scenario, method, leak)
    transmission = transmit(code, message, seed)
    overheard = overhear(transmission, gains_of_listener(code, position, eve_boost_db))
    for note in code.notes:
        notify(note)
    return Sent(
        message,
        transmission.received,
        overheard.guess,
        code.rate,
        code.model_rate,
        overheard.leak,
        transmission.codewords,
        transmission.failed_codewords,
        code.notes,
        code.outage_chance if position is None else 0.0,
        transmission.arrival_chance,
    )
