"""All that a report says, for the web page and the slides alike."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.components import site_sentences
from dashboard.components.live import sentences
from dashboard.components.live.table import allocation_table
from dashboard.components.live.typical import range_figures
from dashboard.components.secret.sentences import eve_verdict, leak_verdict, shading_subject
from dashboard.report import claims
from dashboard.report.claims import Point
from dashboard.report.devices import HopChart, Table, device_table, hop_charts
from dashboard.report.drawing import Drawing, drawing_of
from dashboard.report.survey import LEVELS, MESSAGE, PICTURE_OF, Survey
from dashboard.report.text import counted
from dashboard.state.solved import Solved, costs_of
from dashboard.state.state import Case
from dashboard.state.wording import in_rate_unit, rate_in, rate_unit
from secrelay_core import Scenario
from secrelay_core.allocation.methods import METHODS
from secrelay_core.explain.hops import leak_chance, megabits
from secrelay_core.model.differences import settings
from secrelay_core.planning.result import devices_text
from secrelay_core.support.replay_cache import ReplayCache
from secrelay_core.support.typed_numbers import number_text
from secrelay_core.wiretap.eavesdropping import Overheard
from secrelay_core.wiretap.sending import wrong_share
from secrelay_core.wiretap.statements import percent_at_most


class Bars(NamedTuple):
    """A bar chart. Each row has a label, a value and that value as text. One row may be ``chosen``."""

    title: str
    unit: str
    rows: list[tuple[str, float, str]]
    note: str
    chosen: int | None = None


class Planning(NamedTuple):
    """What the planner says of a design that it made."""

    verdict: str
    promise: str
    statistics: str
    charts: list[Bars]


class Entry(NamedTuple):
    """A design to report on. ``image`` is its floor plan's, and ``megahertz`` a channel's width."""

    name: str
    solved: Solved
    survey: Survey
    image: str = ""
    planning: Planning | None = None
    megahertz: float | None = None


class Sight(NamedTuple):
    """What Eve gets at one level of leak. With no ``picture``, ``cover`` says why."""

    leak: float | None
    verdict: str
    sentence: str
    picture: int | None = None
    cover: str = ""


class Design(NamedTuple):
    """What is said of one design. ``sights`` has an entry for each level that is on its plan."""

    entry: Entry
    rate: str
    answer: str
    assumption: str
    basis: str
    devices_text: str
    figures: list[Point]
    limit: str
    foundations: list[Point]
    what_ifs: Bars | None
    plan_title: str
    drawing: Drawing
    shading_subject: str
    grid_note: str
    sights: dict[int, Sight]
    devices: Table
    hops: list[HopChart]
    limits: list[Point]
    against: str
    costs: list[tuple[str, str]]
    parameters: dict[str, str]
    allocation: list[list[str]]

    @property
    def first_sight(self) -> Sight:
        """What Eve gets where she starts."""
        levels, ground = self.entry.survey.levels, self.entry.survey.ground
        return self.sights[0 if levels is None else int(levels[ground.cells.holding(ground.start)])]


class Briefing(NamedTuple):
    """A report's content. The first design is the one that it opens with."""

    title: str
    designs: list[Design]


def _sight(survey: Survey, level: int) -> Sight:
    if survey.code_rate == 0:
        return Sight(0.0, "Nothing leaks", "Alice stays silent.", cover="Nothing is sent")
    if survey.levels is None:
        return Sight(None, "Not known", "The real code is too large to simulate here.", cover="No picture")
    leak, number = float(LEVELS[level]), int(PICTURE_OF[level])
    sentence = site_sentences.leak_sentence(leak)
    if not (guess := survey.pictures.get(number)):
        verdict = leak_verdict(leak, 8 * len(MESSAGE) * leak)
        return Sight(leak, verdict, sentence, cover="The rate is too low to simulate a picture")
    return Sight(leak, eve_verdict(Overheard(guess, leak), wrong_share(MESSAGE, guess))[0], sentence, number)


def _devices_text(scenario: Scenario) -> str:
    return devices_text(scenario.relay_count, len(scenario.jammers))


def _figures(solved: Solved, survey: Survey) -> list[Point]:
    """The figures beside the answer."""
    scenario, unit = solved.scenario, rate_unit(solved.scenario)
    figures = [
        Point(
            _devices_text(scenario), f"between Alice and Bob, on {counted(scenario.channel_count, 'channel')}"
        )
    ]
    if survey.band:
        mean, low, high = range_figures(scenario, survey.band)
        spread = f"in eight of ten moments, as signals fade. The mean of {survey.draws} draws is {mean}"
        figures.append(Point(f"{low} to {high} {unit}" if low != high else f"{low} {unit}", spread))
    if chance := leak_chance(scenario, solved.allocation):
        luck = "is the chance that fading lets Eve hear some channel better than planned"
        figures.append(Point(f"Up to {percent_at_most(chance)}", luck))
    return figures


def _what_ifs(solved: Solved, survey: Survey) -> Bars | None:
    scenario, rates = solved.scenario, {"As assumed": solved.allocation.rate, **survey.what_ifs}
    rows = [(label, in_rate_unit(scenario, rate), rate_in(scenario, rate)) for label, rate in rates.items()]
    note = (
        "Each bar changes one thing, which Alice knows of and plans for. If she does not, secrets may leak."
    )
    return (
        Bars("The secret rate if an assumption fails", rate_unit(scenario), rows, note, 0)
        if rows[1:] and any(rates.values())
        else None
    )


def _basis(entry: Entry) -> str:
    solved, scenario = entry.solved, entry.solved.scenario
    source = sentences.source_text(solved, solved.allocation.upper_bound)
    moment = "the imported gains" if scenario.gains else "one draw of the fading"
    basis = f"The rate is for {moment}, {sentences.summed_text(scenario)}; {source}."
    if scenario.radio:
        return basis
    if entry.megahertz:
        speed = number_text(megabits(solved.allocation.rate, entry.megahertz), 3)
        return f"{basis} With channels of {number_text(entry.megahertz)} MHz it is {speed} Mbit/s."
    return f"{basis} With channels of 1 MHz, each b/s/Hz is 1 Mbit/s."


def _against(first: Entry, entry: Entry) -> str:
    """How the first design differs from this one, in its rate and in its settings."""
    old, new = (
        Case.model_construct(scenario=e.solved.scenario, method=e.solved.method) for e in (entry, first)
    )
    changes = [change for change in sentences.changes_since(old, new) if change != "Another title"]
    step = sentences.pinned_difference(old, entry.solved.allocation.rate, new, first.solved.allocation.rate)
    return f"From this to “{first.name}”: {step}. {'; '.join(changes) or 'Nothing differs'}."


def _design(entry: Entry, first: Entry) -> Design:
    solved, survey, scenario = entry.solved, entry.survey, entry.solved.scenario
    rate, costs = solved.allocation.rate, costs_of(solved, ReplayCache())
    shown = f"{rate_in(scenario, rate)}\N{NO-BREAK SPACE}{rate_unit(scenario)}"
    moment = "" if scenario.gains else ", at one simulated moment"
    answer = f"Alice can send Bob {shown if rate > 0 else 'nothing'} in secret{moment}."
    figures = _figures(solved, survey)
    if entry.planning:  # whose verdict has the devices, and is the answer
        figures[0] = Point(shown, "in secret, at the one simulated moment that this report shows")
    levels = [0] if survey.levels is None else sorted(set(survey.levels.ravel().tolist()))
    return Design(
        entry=entry,
        rate=shown,
        answer=entry.planning.verdict if entry.planning else answer,
        assumption=claims.assumption(scenario),
        basis=_basis(entry),
        devices_text=_devices_text(scenario),
        figures=figures,
        limit=site_sentences.limit_sentence(solved)
        if scenario.site
        else sentences.limit_sentence(solved, costs),
        foundations=claims.foundations(solved),
        what_ifs=_what_ifs(solved, survey),
        plan_title="What Eve could learn" if scenario.gains else "The plan, and where a secret leaks",
        drawing=drawing_of(solved, survey),
        shading_subject=shading_subject(silent=not survey.code_rate),
        grid_note=claims.grid_note(scenario, survey),
        sights={level: _sight(survey, level) for level in levels},
        devices=device_table(solved),
        hops=hop_charts(solved),
        limits=claims.limits_of(scenario, survey),
        against="" if entry is first else _against(first, entry),
        costs=sentences.cost_rows(scenario, costs, rate),
        parameters={"Method": METHODS[solved.method].label, **settings(scenario)},
        allocation=allocation_table(solved),
    )


def briefing(entries: Sequence[Entry]) -> Briefing:
    """The content of a report on some designs."""
    title = entries[0].solved.scenario.title.strip() or "A secret relay network"
    return Briefing(title, [_design(entry, entries[0]) for entry in entries])
