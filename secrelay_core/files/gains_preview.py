"""The content of the import preview: how some files of gains would be read, and the open questions.

Nothing is kept between calls. The caller passes the same files again, with the user's answers so far.
"""

import dataclasses
import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from secrelay_core.files.gains.names import LINK_TITLES
from secrelay_core.files.gains.questions import Answers, Question
from secrelay_core.files.gains.reading import read_sources
from secrelay_core.files.gains.sources import Source
from secrelay_core.model import limits
from secrelay_core.model.blocks import Radio
from secrelay_core.model.gains import Gains
from secrelay_core.model.labels import Labels
from secrelay_core.model.radio_switch import looks_like_path_gains, with_radio
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import collecting_notices, notify
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number

_SCALES = {"noise": "Over the noise", "path": "Path gains"}
_MOST_COLUMNS = 128


@dataclass(frozen=True)
class HeatMap:
    """One link's gains in dB, with a row for each relay. A null channel is NaN.

    A link with many channels shows every second, third or further one, so that the picture stays small.
    """

    title: str
    decibels: Floats
    relays: Labels
    channels: Labels


@dataclass(frozen=True)
class GainsPreview:
    """The scenario that the files give with the present answers, or else the ``problem`` with them."""

    scenario: Scenario | None
    problem: str
    questions: tuple[Question, ...]
    notices: tuple[str, ...]
    has_remarks: bool = False  # whether a notice says that something was left out or guessed

    @property
    def is_clear(self) -> bool:
        """Whether nothing was guessed or left out, so that the files can be opened without a preview."""
        has_doubts = self.has_remarks or any(question.doubt for question in self.questions)
        return self.scenario is not None and not has_doubts

    @property
    def heat_maps(self) -> list[HeatMap]:
        """A heat map of each link's gains as they were read."""
        if self.scenario is None:
            return []
        maps, step = [], -(-self.scenario.channel_count // _MOST_COLUMNS)
        for link, title in LINK_TITLES.items():
            if (rows := getattr(self.scenario.gains, link)) is not None:
                gains = np.atleast_2d(rows)[:, ::step]
                relays = ("Alice",) if link == "alice_eve" else self.scenario.relay_labels
                decibels = 10 * np.log10(np.where(gains > 0, gains, np.nan))
                maps.append(HeatMap(title, decibels, relays, self.scenario.channel_labels[::step]))
        return maps


def preview_gains(
    files: Sequence[tuple[str, bytes]],
    scenario: Scenario,
    answers: Mapping[str, object] | None = None,
    *,
    most_bytes: int = limits.FILE_BYTES,
) -> GainsPreview:
    """Read files, given as names and bytes, with a guess for each question that has no answer yet.

    ``answers`` go by the questions' keys, and ``most_bytes`` limits what each file may unpack to. Bad input
    raises nothing: it is the preview's ``problem``, beside the questions that were reached before it.

    >>> files = [("first.csv", b"-80.5,-91"), ("second.csv", b"-85,-88.5")]
    >>> preview = preview_gains(files, Scenario(), {"noise_dbm": -95})
    >>> {question.key: question.answer for question in preview.questions if question.doubt}
    {'alice_relay': '1', 'relay_bob': '2', 'unit': 'db', 'scale': 'path'}
    >>> preview.is_clear, preview.scenario.radio.noise_dbm
    (False, -95.0)
    """
    asking = Answers(answers or {}, preview=True)
    understood, problem = None, ""
    with collecting_notices() as notices:
        try:
            gains = read_sources([Source(name, data) for name, data in files], asking, most_bytes)
            _remark_on_equal_links(gains, asking)
            understood = _with_gains(gains, scenario, asking)
        except InputError as error:
            # Advice about the command's options is left out, since the questions stand for those.
            sentences = re.split(r"(?<=\.) ", str(error).replace("snapshot: must", "the snapshot must"))
            problem = " ".join([sentences[0], *(later for later in sentences[1:] if " --" not in later)])
    return GainsPreview(understood, problem, tuple(asking.asked.values()), tuple(notices), asking.has_remarks)


def _remark_on_equal_links(gains: Gains, answers: Answers) -> None:
    """Two links with the very same gains are most likely one matrix that was chosen twice."""
    for first, second in itertools.combinations(LINK_TITLES, 2):
        one, other = getattr(gains, first), getattr(gains, second)
        if np.size(one) > 1 and np.array_equal(np.ravel(one), np.ravel(other)):
            answers.remark(f"“{LINK_TITLES[first]}” and “{LINK_TITLES[second]}” have the very same gains.")


def _with_gains(gains: Gains, scenario: Scenario, answers: Answers) -> Scenario:
    """The scenario with the gains: with a radio if they are path gains, and otherwise without one."""
    strongest = max(map(max, gains.alice_relay + gains.relay_bob))
    level = f"The strongest gain is {10 * np.log10(strongest or 1):.0f} dB"
    question = Question("scale", "The gains are", "path" if scenario.radio else "noise", _SCALES)
    if looks_like_path_gains(scenario.model_copy(update={"gains": gains})):
        question = dataclasses.replace(question, answer="path", doubt=f"{level}, as for path gains.")
    elif scenario.radio and strongest > 1:
        question = dataclasses.replace(question, answer="noise", doubt=f"{level}, too high for a path gain.")
    are_path_gains = answers.ask(question, None) == "path"
    changes: dict[str, object] = {"gains": gains}
    if are_path_gains != bool(scenario.radio):
        # Eve's distance changes its unit with the radio. The budgets start from their defaults.
        scenario = with_radio(scenario.with_changes({"gains": None}), are_path_gains)
        changes |= {"radio": Radio()} if are_path_gains else {"power": 1}
    if gains.alice_eve is None and scenario.eve.csi == "full":
        notify(
            "The gains leave Eve out, so she is now described by her least distance, and not her position."
        )
        changes["eve.csi"] = "partial"
    if are_path_gains:
        changes |= _radio_changes(
            scenario.radio if scenario.radio and "radio" not in changes else Radio(), answers
        )
    return scenario.with_changes(changes)


def _radio_changes(radio: Radio, answers: Answers) -> dict[str, float]:
    """The changes that the user has typed for a radio's channel width, noise and power."""
    changes: dict[str, float] = {}

    def ask(field: str, prompt: str, value: str, allowed: Range) -> None:
        typed = answers.ask(Question(field, prompt, value, allowed=allowed), None)
        if typed != value:
            try:
                changes[field] = typed_number(typed, allowed)
            except InputError as error:
                problems.append(f"{prompt} {error.message}")

    problems: list[str] = []  # raised at the end, so that the dialog keeps all three fields
    ask("channel_khz", "Channel width (kHz)", f"{radio.channel_khz:.10g}", limits.CHANNEL_KHZ)
    noise = radio.model_copy(update=changes).channel_noise_dbm  # thermal noise follows the width
    ask("noise_dbm", "Noise per channel (dBm)", f"{noise:.4g}", limits.NOISE_DBM)
    ask("power_dbm", "Transmit power (dBm)", f"{radio.power_dbm[0]:.4g}", limits.POWER_DBM)
    if problems:
        raise InputError(problems[0])
    return {f"radio.{field}": value for field, value in changes.items()}
