"""Questions that a file leaves open. They are a command's options, and the fields of the page's dialog."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number


@dataclass(frozen=True)
class Question:
    """A question about how to read a file, with its present answer.

    ``answer`` is the user's, or else the best guess. It is a key of ``options``, whose values are the texts
    to show, or a number in ``allowed`` if there are no options. ``doubt`` says why the user should look at
    the question, and is empty if there is no reason to.
    """

    key: str
    prompt: str
    answer: str
    options: Mapping[str, str] = field(default_factory=dict)
    allowed: Range | None = None
    doubt: str = ""


class Answers:
    """The user's answers, by the keys of the questions.

    In a ``preview``, a question without an answer is noted and takes its guess. Otherwise nothing is
    guessed: the documented default applies with a notice of any doubt, or the file is refused.
    """

    def __init__(self, given: Mapping[str, object], *, preview: bool = False) -> None:
        self.given = {key: str(answer) for key, answer in given.items() if answer is not None}
        self.preview = preview
        self.asked: dict[str, Question] = {}
        self.has_remarks = False

    def remark(self, sentence: str) -> None:
        """Give a notice of something that was left out or guessed. The page then shows its preview."""
        self.has_remarks = True
        notify("".join(letter if letter.isprintable() else " " for letter in sentence))

    def ask(self, question: Question, default: str | None, remedy: str = "") -> str:
        """Record a question, and return the user's answer or else a guess.

        Without a ``default`` the question must be answered, except in a preview.
        """
        given = self.given.get(question.key)
        if given is not None and question.options and given not in question.options:
            given = None  # an answer about other files
        answer = question.answer if given is None else given
        self.asked.setdefault(question.key, Question(**{**vars(question), "answer": answer}))
        if given is not None or self.preview:
            return answer
        if default is None:
            raise InputError(f"{question.doubt[0].lower()}{question.doubt[1:]} {remedy}")
        if question.doubt and remedy:
            notify(f"{question.doubt} {remedy}")
        return default

    def snapshot(self, count: int, detail: str = "", caution: str = "") -> int:
        """Which of several snapshots to read, counted from 0."""
        doubt, allowed = f"The file holds {count:,} snapshots{detail}. {caution}".strip(), Range(1, count)
        question = Question("snapshot", "Snapshot", "1", allowed=allowed, doubt=doubt)
        remedy = f"Pick one from {allowed.span} with --snapshot N, or snapshot=N in Python."
        return int(to_number(self.ask(question, None, remedy), allowed, "snapshot")) - 1
