"""Choosing one of the files' matrices for each link."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from secrelay_core.files.gains.account import give_account
from secrelay_core.files.gains.matrix import Candidate, Contents
from secrelay_core.files.gains.names import LINK_TITLES, link_and_unit
from secrelay_core.files.gains.questions import Answers, Question
from secrelay_core.files.gains.sources import Source, contents_of
from secrelay_core.model import limits
from secrelay_core.model.alignment import HOPS, LINKS
from secrelay_core.model.labels import listed
from secrelay_core.support.errors import InputError

_NONE = "none"
_HOW_TO_NAME = (
    "Give a matrix for each link, as in --gains alice_relay=A.csv --gains relay_bob=B.mat:H, where :H names "
    "a variable or a sheet. In Python, pass a mapping from link to file."
)


def chosen_links(sources: Sequence[Source], answers: Answers, most_bytes: int) -> dict[str, Candidate]:
    """The matrix for each link. Both hops are there, and either both of Eve's links or neither."""
    chosen: dict[str, Candidate] = {}
    pool: list[tuple[str, Candidate]] = []
    files: list[tuple[str, Contents]] = []
    for source in sources:
        try:
            contents = contents_of(source, most_bytes)
            files.append((source.name, contents))
            found = contents.matrices
            if source.link:
                chosen[source.link] = _only_one(source.link, found)
            else:
                pool += [(source.name, one) for one in found]
        except InputError as error:
            raise InputError(f"{source.name}: {error}" if len(sources) > 1 else str(error)) from None
    if answers.preview:
        chosen = _ask_for_links(pool, answers)
    else:
        candidates = [one for _, one in pool]
        named = [link for link in LINKS if link not in chosen and any(one.link == link for one in candidates)]
        chosen |= {link: _only_one(link, candidates) for link in named}
    for link in LINKS if chosen.keys() - set(HOPS) else HOPS:
        if link not in chosen:
            raise _missing_link(link, [one for _, one in pool], answers.preview)
    chosen = {link: chosen[link] for link in LINKS if link in chosen}
    give_account(files, chosen, answers)
    return chosen


def _described(candidates: Sequence[Candidate]) -> str:
    return listed(tuple(f"{one.part[:64] or one.link or 'one matrix'} ({one.size})" for one in candidates))


def _only_one(link: str, candidates: list[Candidate]) -> Candidate:
    fitting = [one for one in candidates if one.link == link] or candidates
    if len(fitting) > 1:
        remedy = "Name the variable or the sheet after the file, as in gains.mat:H or gains.xlsx:Sheet2."
        raise InputError(f"{link} could be any of {_described(fitting)}. {remedy}")
    return fitting[0]


def _missing_link(link: str, pool: list[Candidate], preview: bool) -> InputError:
    rule = "both hops are needed" if link in HOPS else "Eve's two links come together or not at all"
    if pool and all(one.from_link_column for one in pool) and not any(one.link == link for one in pool):
        return InputError(f"the table has no {link} rows: {rule}.")
    if preview:
        return InputError(f"choose a matrix for “{LINK_TITLES[link]}”, or open its file too: {rule}.")
    held = f" The file holds {_described(pool)}." if pool else ""
    if any(not one.part and not one.link for one in pool):
        held += " A table of several links needs a column 'link'."
    return InputError(f"nothing is named {link}, and {rule}.{held} {_HOW_TO_NAME}")


def _option_text(file: str, matrix: Candidate, is_only_file: bool) -> str:
    """A matrix in a menu. Its sheet or variable comes first, since a narrow menu cuts off the end."""
    own = ": ".join(filter(None, (matrix.part, matrix.link if matrix.from_link_column else "")))
    return f"{own or file} ({matrix.size})" + (f" in {file}" if own and not is_only_file else "")


def _ask_for_links(pool: list[tuple[str, Candidate]], answers: Answers) -> dict[str, Candidate]:
    """Ask for each link's matrix. The guesses go by the names of the files, and then by their order."""
    if len(pool) > limits.FILE_PARTS:
        raise InputError(f"the files hold more than {limits.FILE_PARTS:,} matrices. Save the gains alone.")
    by_key = {str(number): entry for number, entry in enumerate(pool, start=1)}
    has_one_file = len({name for name, _ in pool}) == 1
    options = {key: _option_text(name, one, has_one_file) for key, (name, one) in by_key.items()}
    named = {link: [key for key, (_, one) in by_key.items() if one.link == link] for link in LINKS}
    unnamed = sorted(
        (key for key, (_, one) in by_key.items() if not one.link),
        key=lambda key: (by_key[key][0], by_key[key][1].part),
    )
    guesses = {link: keys[0] for link, keys in named.items() if keys}
    for key in unnamed:
        words = re.split(r"[\W_]+", f"{PurePath(by_key[key][0]).stem} {by_key[key][1].part}"[:200])
        phrases = (" ".join(words[at : at + length]) for length in (1, 2, 3) for at in range(len(words)))
        if link := next(filter(None, (link_and_unit(phrase)[0] for phrase in phrases)), None):
            guesses.setdefault(link, key)
    spare = (key for key in unnamed if key not in guesses.values())
    guesses |= {link: next(spare, _NONE) for link in HOPS if link not in guesses}
    has_spare_matrix = any(key not in guesses.values() for key in unnamed)
    chosen = {}
    for link in LINKS:
        guess = guesses.get(link, _NONE)
        doubt = ""
        if len(named[link]) > 1:
            doubt = "Several matrices are named after this link."
        elif not named[link] and guess == _NONE and (link in HOPS or has_spare_matrix):
            doubt = "Nothing is named after this link."
        elif not named[link] and guess != _NONE:
            doubt = "The links are not named, so this is a guess."
        nothing = {_NONE: "Choose a matrix" if link in HOPS else "Not known"}
        key = answers.ask(Question(link, LINK_TITLES[link], guess, nothing | options, doubt=doubt), None)
        if key != _NONE:
            chosen[link] = by_key[key][1]
    return chosen
