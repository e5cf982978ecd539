"""Signs that the label of a matrix's row or column names something other than a relay or a channel."""

import collections
import re
from collections.abc import Sequence

_OTHER_QUANTITIES = {
    *("distance", "dist", "height", "azimuth", "elevation", "latitude", "longitude", "lat", "lon"),
    *("frequency", "freq", "delay", "doppler", "phase", "angle", "noise", "temperature", "timestamp"),
    *("std", "stdev", "variance", "eve", "eavesdropper"),
}
_SUMMARIES = {"total", "grand total", "sum", "mean", "average", "avg", "median"}
_COMPLEX_PARTS = (({"re", "real"}, {"im", "imag", "imaginary"}), ({"i"}, {"q"}))


def label_words(label: str) -> list[str]:
    """A label's words in lower case, without its numbers.

    >>> label_words("snr_db_1"), label_words("H2dB"), label_words("RxPowerdBm")
    (['snr', 'db'], ['h', 'db'], ['rx', 'power', 'dbm'])
    """
    spaced = re.sub(r"(dBm?)|(?<=[a-z])(?=[A-Z])", lambda found: f" {found[1] or ''} ", label[:200])
    return re.findall(r"[^\W\d_]+", spaced.lower())


def labels_of_other_things(labels: Sequence[str]) -> list[str]:
    """The labels that name a summary, another quantity or Eve, unless they are the only labels.

    >>> labels_of_other_things(["distance_m", "ch1", "Mean"]), labels_of_other_things(["freq1", "freq2"])
    (['distance_m', 'Mean'], [])
    """
    words = {label: label_words(label) for label in labels}
    summaries = [label for label, own in words.items() if " ".join(own) in _SUMMARIES]
    found = [label for label, own in words.items() if label in summaries or _OTHER_QUANTITIES & set(own)]
    # Beside a distance, "freq1" and "freq2" are still the channels.
    series = {label for label in found if re.search(r"\d", label)} if len(found) == len(words) else set()
    return [label for label in found if label not in series] if series or len(found) < len(words) else []


def odd_labels(labels: Sequence[str]) -> list[str]:
    """The few labels without a number among labels that are otherwise one numbered series.

    >>> odd_labels(["x", "ch1", "ch2"]), odd_labels(["roof", "mast 1", "door 2"])
    (['x'], [])
    """
    odd = [label for label in labels if not re.search(r"\d", label)]
    series = collections.Counter(tuple(label_words(label)) for label in labels if label not in odd)
    return odd if len(series) == 1 and series.total() >= max(2, len(odd)) else []


def are_complex_parts(labels: Sequence[str]) -> bool:
    """Whether half of the labels name real parts, and the others imaginary parts."""
    words = [set(label_words(label)) for label in labels]
    counts = ([sum(bool(own & names) for own in words) for names in pair] for pair in _COMPLEX_PARTS)
    return any(real == imaginary and 2 * real == len(labels) > 0 for real, imaginary in counts)
