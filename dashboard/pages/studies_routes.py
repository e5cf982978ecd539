"""What the Studies page asks of the server: a study's next slice, and the fields that it can vary."""

from typing import Annotated, Any

from dash import Dash

from dashboard.api import Reply, add_route
from dashboard.figures.study import study_figure
from dashboard.figures.study_fits import fit_figure_and_csv
from dashboard.state import Flag, PageScenario
from dashboard.traffic import TRAFFIC
from secrelay_core import InputError, Scenario, limits
from secrelay_core.limits import Range
from secrelay_core.link.coding import SIGNALLING_SHARE
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.studies.fields import FIELDS, obstacle
from secrelay_core.studies.gallery import GALLERY, GALLERY_DRAWS, GALLERY_SIGNALLING, SweepPlot
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study import Study, plan_study
from secrelay_core.studies.tally import notices, table, table_csv
from secrelay_core.validation import Block, choice, entries, to_number

OWN = "own"
EXPLORE = "explore"
SWEEP_PLOTS = {name: plot for name, plot in GALLERY.items() if isinstance(plot, SweepPlot)}
MOST_FIELDS = 6
MOST_CURVES = 48
PROOF_SECONDS = 2.0  # for each solve of 'optimal', which a slice cannot interrupt


class Start(Block):
    """Where a study of one's own starts: the scenario on Explore, or that of a plot in the gallery."""

    scenario: PageScenario
    start: Annotated[str, choice(EXPLORE, *SWEEP_PLOTS)] = EXPLORE
    signalling: Annotated[str, choice(*SIGNALLING_SHARE)] = GALLERY_SIGNALLING

    @property
    def base(self) -> Scenario:
        """The scenario before any field varies."""
        return self.scenario if self.start == EXPLORE else SWEEP_PLOTS[self.start].scenario(self.signalling)


class Slice(Start):
    """A plot of the gallery, or a study of one's own. ``carry`` is the last reply's."""

    plot: Annotated[str, choice(OWN, *GALLERY)] = OWN
    local_search: Flag = False
    vary: Annotated[
        tuple[tuple[str, str], ...], entries(Range(1, MOST_FIELDS), f"1 to {MOST_FIELDS} fields with values")
    ] = (("power", "1"),)
    methods: tuple[str, ...] = ()
    log: Flag = False
    draws: object = GALLERY_DRAWS
    carry: object = None


def _plan(request: Slice) -> Study:
    page_limits = (limits.PAGE_DRAWS, limits.PAGE_SWEEP_POINTS)
    if plot := SWEEP_PLOTS.get(request.plot):
        methods = plot.methods(request.local_search)
        return plan_study(plot.scenario(request.signalling), plot.vary, methods, request.draws, *page_limits)
    study = plan_study(request.base, request.vary, request.methods, request.draws, *page_limits)
    for name, most in {"line.relays": limits.PAGE_RELAYS, "channels": limits.PAGE_CHANNELS}.items():
        if name in study.fields:
            to_number(
                max(point.values[study.fields.index(name)] for point in study.points), Range(1, most), name
            )
    if (curves := study.row_count // len({point.values[0] for point in study.points})) > MOST_CURVES:
        raise InputError(f"that makes {curves} curves, and the page draws up to {MOST_CURVES}.", "vary")
    return study


def _status(progress: Progress) -> str:
    done, wanted = progress.tally.draws, progress.study.draws
    if not progress.study.fades:
        return ""
    return f"{wanted:,} draws, 95 % bands" if progress.finished else f"{done:,} of {wanted:,} fading draws"


def _answer(request: Slice) -> Reply:
    plot = GALLERY.get(request.plot)
    if plot is None or isinstance(plot, SweepPlot):
        return _next_slice(request, plot.log_x if plot else request.log)
    figure, csv = fit_figure_and_csv(plot, request.signalling)
    return {"figure": figure, "csv": csv, "done": 1, "status": "", "notices": [], "carry": None}


def _next_slice(request: Slice, log_x: bool) -> Reply:
    with TRAFFIC.optional("study") as seconds:
        study = _plan(request)
        progress = Progress.resume(study, request.carry)
        progress.step(seconds, PROOF_SECONDS)
        rows = table(study, progress.tally)
        said = notices(study, progress.tally)
        if rows and not any(row["mean"] for row in rows):
            said.append(
                "Every rate is zero: no relay can carry a secret on both hops at any of these values."
            )
        return {
            "figure": study_figure(study, rows, log_x),
            "csv": table_csv(study, progress.tally) if rows else "",
            "done": progress.share_done,
            "status": _status(progress),
            "notices": said,
            "carry": None if progress.finished else progress.to_dict(),
        }


def _summary(scenario: Scenario) -> str:
    layout = "its own gains" if scenario.gains else "on a line" if scenario.line else "placed freely"
    eve = "Eve's channel known" if scenario.knows_eve else f"Eve at {scenario.eve.distance:g} or more"
    return (
        f"N = {scenario.relay_count} ({layout}), K = {scenario.channel_count}, "
        f"{CONSTELLATIONS[scenario.constellation].label}, m = {scenario.codeword_length or '∞'}, "
        f"{eve}, {scenario.signalling} signalling."
    )


def _field_entry(name: str, scenario: Scenario) -> dict[str, Any]:
    field = FIELDS[name]
    label = f"{field.label} ({field.symbol})" if field.symbol else field.label
    return {"name": name, "label": label, "examples": field.examples_for(scenario), "log": field.log}


def _fields(request: Start) -> Reply:
    base = request.base
    offered = [name for name in FIELDS if obstacle(name, base, ["codeword_length"]) is None]
    return {"summary": _summary(base), "fields": [_field_entry(name, base) for name in offered]}


def install(app: Dash) -> None:
    """Add the routes."""
    add_route(app, "study", Slice, _answer)
    add_route(app, "study-fields", Start, _fields)
