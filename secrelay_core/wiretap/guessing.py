"""An Eve who has a list of possible messages, and only needs to tell which was sent.

She uses nothing but what she hears and the public bits. She supposes each message in turn, which fixes all
input bits but the random ones, and finds by belief propagation how well her signal fits.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import softmax

from secrelay_core.support.arrays import Bits, Flags, Floats
from secrelay_core.wiretap.hop import Reception, batches, signs
from secrelay_core.wiretap.layout import Layout
from secrelay_core.wiretap.polar import transformed
from secrelay_core.wiretap.transmission import (
    Purpose,
    Transmission,
    by_route,
    public_bits,
    random_stream,
    with_payload,
)

_SUREST = 1 - 1e-12


def beliefs(transmission: Transmission, suspects: Sequence[bytes], eve_gain: Floats) -> list[float]:
    """Her probability for each of some equally likely messages, which have the size of the real one."""
    code, seed = transmission.code, transmission.seed
    supposed = [by_route(code, _payload(transmission, suspect)) for suspect in suspects]
    is_message = np.zeros((1, code.capacity), dtype=np.uint8)
    is_message[:, transmission.places] = 1
    total = np.zeros(len(suspects))
    for route, places, *payloads in zip(
        transmission.on_air, by_route(code, is_message), *supposed, strict=True
    ):
        for hop, _, labels, _ in route:
            known = hop.frozen.copy()
            known[hop.message], known[hop.check] = places[0], places.all()  # she does not know the padding
            public = public_bits(hop, transmission.blocks, seed)
            noise = random_stream(seed, Purpose.EVE_NOISE, hop)
            for batch in batches(hop.layout, transmission.blocks):
                heard = Reception(hop.layout, labels[:, batch], hop.snr_at(eve_gain), noise)
                inputs = np.array([with_payload(hop, public[batch], payload[batch]) for payload in payloads])
                total += _fit_of_codewords(hop.layout, heard.point_chances(), known, inputs)
    return [float(chance) for chance in softmax(total)]


def _payload(transmission: Transmission, message: bytes) -> Bits:
    """The blocks' payloads with a message in its places, and zeros for the padding."""
    blocks, places = transmission.blocks, transmission.places
    payload = np.zeros((blocks, transmission.code.capacity), dtype=np.uint8)
    bits = np.unpackbits(np.frombuffer(message, dtype=np.uint8), count=blocks * len(places))
    payload[:, places] = bits.reshape(blocks, len(places))
    return payload


def _fit_of_codewords(layout: Layout, chances: list[Floats], known: Flags, inputs: Bits) -> Floats:
    """Each suspect's log-likelihood, level by level. ``inputs`` are shaped (suspect, codeword, bit)."""
    total = np.zeros(len(inputs))
    chances = [np.tile(chance, (len(inputs), 1, 1, 1)) for chance in chances]
    for component, span in layout.spans():
        bits = [
            (axis, 1.0 - 2.0 * (np.arange(chances[axis].shape[-1]) >> level & 1)) for axis, level in component
        ]
        soft = np.concatenate(
            [chances[axis] @ sign / chances[axis].sum(axis=-1) for axis, sign in bits], axis=-1
        )
        fit, belief = _fit(soft * _SUREST, known[span], inputs[..., span])
        total += fit
        for (axis, sign), part in zip(bits, np.split(belief, len(component), axis=-1), strict=True):
            chances[axis] *= 1 + _SUREST * part[..., None] * sign
    return total


def _both(first: Floats, second: Floats) -> Floats:
    return (first + second) / (1 + _SUREST * first * second)


def _fit(soft: Floats, known: Flags, inputs: Bits) -> tuple[Floats, Floats]:
    """The log-likelihood of the known inputs of a subcode, and the soft bits that they lend its codeword."""
    if not known.any():
        return np.zeros(len(soft)), np.zeros(soft.shape)
    if known.all():
        belief = signs(transformed(inputs.reshape(-1, len(known)))).reshape(soft.shape)
        return np.log1p(np.maximum(soft * belief, -_SUREST)).sum(axis=(1, 2)), belief
    half = len(known) // 2
    first, second = soft[..., :half], soft[..., half:]
    early_fit, early = _fit(first * second, known[:half], inputs[..., :half])
    late_fit, late = _fit(_both(first * early, second), known[half:], inputs[..., half:])
    beliefs = early * _both(late, second), _both(late, first * early)
    return early_fit + late_fit, np.concatenate(beliefs, axis=-1)
