"""Notices that name each guess about a gains file, and each part of it that was left out."""

import re
from collections.abc import Iterable, Mapping, Sequence

from secrelay_core.files.gains.matrix import Candidate, Contents
from secrelay_core.files.gains.questions import Answers

_MOST_NAMED = 20
_EVE_MAY_BE_THERE = (
    "If Eve's gains are among these, the secrecy may be overstated: give them as alice_eve and relay_eve."
)


def give_account(
    files: Sequence[tuple[str, Contents]], chosen: Mapping[str, Candidate], answers: Answers
) -> None:
    """Say what was guessed about the ``chosen`` matrices, and what else their files hold."""
    for link, matrix in chosen.items():
        for guess in matrix.guesses:
            answers.remark(guess)
        if matrix.link not in (None, link):
            answers.remark(f"{matrix.description} is named after {matrix.link}, but was read as {link}.")
    names = dict.fromkeys(name for name, _ in files)
    for name in names:
        # A file that is given for several links is opened once for each.
        if parts := _left_out([contents for own, contents in files if own == name], chosen.values()):
            more = f" and {len(parts) - _MOST_NAMED:,} more" if len(parts) > _MOST_NAMED else ""
            source = f" of {name}" if len(names) > 1 else ""
            warning = "" if "alice_eve" in chosen else f" {_EVE_MAY_BE_THERE}"
            answers.remark(f"Left out{source}: {', '.join(parts[:_MOST_NAMED])}{more}.{warning}")


def _left_out(openings: Sequence[Contents], chosen: Iterable[Candidate]) -> list[str]:
    matrices, chosen_ids = [one for each in openings for one in each.matrices], set(map(id, chosen))
    read = [one for one in matrices if id(one) in chosen_ids]
    read_keys, read_parts = {(one.part, one.link) for one in read}, {one.part for one in read}
    parts = [one.description for one in matrices if (one.part, one.link) not in read_keys]
    parts += [text for one in read for text in one.left_out]
    parts += [text for each in openings for part, text in each.others.items() if part not in read_parts]
    return list(dict.fromkeys(parts))


def numbers_among(notes: str) -> list[str]:
    """A phrase for any rows of numbers in the text above a table, which is otherwise a title or notes."""
    for line in notes.split("\n"):
        cells = re.findall(r"[^,;\t| ]+", line[:2000])
        numbers = sum(bool(re.fullmatch(r"[+-]?[\d.]+(?:e[+-]?\d+)?", cell)) for cell in cells)
        if numbers >= max(2, len(cells) / 2) and not line.startswith(("#", "%")):
            return ["the rows of numbers above the table"]
    return []
