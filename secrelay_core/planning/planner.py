"""The planner: the fewest relays and jammers that meet a need.

1. ``survey`` traces the gains from spots all over the ground that ``mounting`` allows.
2. ``sketching`` finds jammers and relays among those spots, by the rough ``estimate``.
3. ``polishing`` improves the designs with the real model, on a few fading draws.
4. ``measuring`` rates the best design of each size on fresh draws.
5. ``building`` suggests changes to the walls, which are rated in the same way.

``designing`` leads the first three stages, and this module the last two.
"""

from dataclasses import replace

from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.building import Alteration, alterations
from secrelay_core.planning.design import Design, with_design
from secrelay_core.planning.designing import Designer
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.measuring import RISK, Sample, direct_rates, draw_counts, figure_of, solver
from secrelay_core.planning.need import Need
from secrelay_core.planning.polishing import score
from secrelay_core.planning.result import Option, Plan, devices_text

_CHANGES = 3
_LEAST_HELP = 0.02  # the share by which a change to the building must raise the rate to count
_AS_GOOD = 0.99  # of the best rate, if the need is not met
_PROMISING = 0.7  # of the target, or of the best guess if that is lower
_MEASURED, _SCREENED, _ENDED = 0.9, 0.95, 0.99  # the shares of the time limit by which these stages end


class Planner:
    """One run or replay of the search. If it raises ``OutOfTime``, ``progress`` says how far it is."""

    def __init__(self, scenario: Scenario, need: Need, journal: Journal) -> None:
        self.need, self._journal = need, journal
        self._scenario = scenario
        self.designer = Designer(scenario, need, journal)
        self._draws, self._most_draws = draw_counts(need.share)
        # Each design is looked at twice at most, and any of those looks might be the lucky one.
        self._risk = RISK / (2 * (need.most_relays + need.most_jammers))

    @property
    def progress(self) -> tuple[str, float]:
        """What the search is doing, and roughly what share of it is done."""
        surveyed = min(len(self._journal.entries) / 200, 0.2)  # the survey has about 40 steps
        return self.designer.stage, max(self.designer.done, surveyed)

    def _option(self, label: str, sample: Sample, has_scenario: bool = True) -> Option:
        figure = figure_of(sample.rates, self.need.share, self._risk)
        return Option(
            label, sample.scenario if has_scenario else None, figure, figure.low >= self.need.target_mbps
        )

    def _sample(self, scenario: Scenario, until: float) -> Sample:
        sample = Sample(scenario, solver(self.need.method), self._journal)
        sample.extend(self._draws, until)
        return sample

    def _measured(self) -> dict[int, Option]:
        """The designs on fresh draws, by their number of devices. The likely answers are measured first."""
        designer, target = self.designer, self.need.target_mbps
        guesses = {count: designer.guess_mbps(scored) for count, scored in designer.best.items()}
        enough = min(target, max(guesses.values()))
        options: dict[int, Option] = {}
        for count in sorted(
            guesses, key=lambda count: (guesses[count] < enough, guesses[count] < _PROMISING * enough, count)
        ):
            if options and self._journal.is_late(_MEASURED):
                break
            designer.stage, designer.done = (
                "Measuring on fresh draws",
                0.7 + 0.2 * len(options) / len(guesses),
            )
            design = designer.best[count].design
            label = devices_text(len(design.relays), len(design.jammers))
            sample = self._sample(with_design(self._scenario, design), _MEASURED)
            option = self._option(label, sample)
            settled = any(other.reached for fewer, other in options.items() if fewer < count)
            if option.figure.low < target <= option.figure.high and not settled:
                sample.extend(self._most_draws, _MEASURED)
            options[count] = self._option(label, sample)
        return dict(sorted(options.items()))

    def _chosen(self, options: dict[int, Option]) -> int:
        """The fewest devices that meet the need, or else the fewest that come close to the best rate."""
        if met := [count for count, option in options.items() if option.reached]:
            return met[0]
        if (best := max(option.mbps for option in options.values())) > 0:
            return next(count for count, option in options.items() if option.mbps >= best * _AS_GOOD)
        return max(options, key=lambda count: self.designer.best[count].score)

    def _changes(self, planned: Scenario, chosen: Option) -> list[Option]:
        """The changes to the building that help most. They are chosen on the search's draws."""
        journal, site = self._journal, planned.site
        if site is None or journal.is_late(_SCREENED):
            return []
        self.designer.stage, self.designer.done = "Trying changes to the building", 0.92
        base, _ = journal.step(score, planned, self.need.share)
        helpful: list[tuple[float, Alteration]] = []
        for change in alterations(planned):
            if journal.is_late(_SCREENED):
                break
            value, _ = journal.step(
                lambda each: score(planned.with_changes(each.changes), self.need.share), change
            )
            if value > base * (1 + _LEAST_HELP):
                helpful.append((value, change))
        options = []
        for _, change in sorted(helpful, key=lambda pair: -pair[0])[:_CHANGES]:
            if not journal.is_late(_ENDED):
                sample = self._sample(planned.with_changes(change.changes), _ENDED)
                if len(sample.rates) == self._draws:
                    option = self._option(change.wording(site), sample)
                    options.append(replace(option, walls=tuple(change.changes.items())))
        better = (option for option in options if option.mbps > chosen.mbps * (1 + _LEAST_HELP))
        return sorted(better, key=lambda option: -option.mbps)

    def run(self) -> Plan:
        """Search, measure and choose."""
        self.designer.run()
        options = self._measured()
        count = self._chosen(options)
        chosen = options[count]
        planned = with_design(self._scenario, self.designer.best[count].design)
        direct = Sample(planned, direct_rates, self._journal)
        direct.extend(self._draws, _SCREENED)
        ladder = (self._option("No relay", direct, has_scenario=False), *options.values())
        changes = tuple(self._changes(planned, chosen))
        return Plan(
            planned, chosen.reached, chosen.figure, ladder, changes, self.need, self._journal.cut_short
        )


def warm_up(scenario: Scenario, need: Need) -> None:
    """Load or compile the kernels that the search needs, which can take longer than the search."""
    layout = scenario.layout
    small = with_design(scenario, Design((layout.bob,), (layout.alice,), (0.0,))).with_changes(
        {"channels": 2}
    )
    score(small, need.share)
    solver(need.method)(with_design(small, Design((layout.alice, layout.bob))), range(2))
