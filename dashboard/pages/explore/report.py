"""The report: one HTML file that opens with a summary, and needs nothing else to be read."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2

from dashboard.components.live import sentences
from dashboard.components.live.headline import method_note
from dashboard.components.live.results import pinned_in, solved_for
from dashboard.components.live.table import allocation_table
from dashboard.components.live.typical import range_figures
from dashboard.components.live.view import GRAPH_TITLES
from dashboard.state.solved import Solved, costs_of, quick_method
from dashboard.state.state import AppState
from dashboard.state.wording import rate_in, rate_unit
from secrelay_core import InputError
from secrelay_core.allocation.methods import METHODS, rate_of
from secrelay_core.explain.leak import leak_sentence
from secrelay_core.files.scenario_file import scenario_text
from secrelay_core.model.differences import settings
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.studies.typical import typical_range
from secrelay_core.support.replay_cache import ReplayCache

_RANGE_SECONDS = 3.0


def _images(images: object, state: AppState) -> dict[str, str]:
    """The map and graphs as the browser drew them, by title. They go in ``img`` tags, so no script runs."""
    titles = {"map": "Map", **GRAPH_TITLES, **({"power": "Gains"} if state.view.channels == "gains" else {})}
    given = {name: images.get(name) for name in titles} if isinstance(images, Mapping) else {}
    for image in filter(None, given.values()):
        if not str(image).startswith(("data:image/svg+xml,", "data:image/svg+xml;")):
            raise InputError("must be drawings in SVG.", "images")
    return {titles[name]: str(image) for name, image in given.items() if image}


def _summary(solved: Solved) -> list[str]:
    """The report's opening sentences, for a reader who does not know the field."""
    scenario, rate = solved.scenario, solved.allocation.rate
    unit, relays = rate_unit(scenario), f"{scenario.relay_count} relay{'s' * (scenario.relay_count > 1)}"
    if scenario.knows_eve:
        eve = "whose channel is known"
    elif areas := range(len(scenario.eve.areas)):
        eve = "who stays in " + " or ".join(f"“{scenario.eve.area_name(index)}”" for index in areas)
    else:
        eve = f"who stays at least {PARAMETERS['eve.distance'].text(scenario, 3)} from every sender"
    outcome = f"can send Bob {rate_in(scenario, rate)} {unit}" if rate > 0 else "can send Bob nothing"
    summary = [f"Through {relays}, and with no key, Alice {outcome} in secret from an eavesdropper {eve}."]
    found = typical_range(scenario, solved.method, seconds=_RANGE_SECONDS)
    if found.here:
        mean, low, high = range_figures(scenario, found.here)
        summary.append(
            f"Radio conditions vary, and that is one case. Over {found.draws} such cases the mean is "
            f"{mean} {unit}, and eight in ten lie between {low} and {high}."
        )
    return summary


def _comparison(state: AppState, rate: float, memo: object) -> dict[str, Any] | None:
    if state.pinned is None:
        return None
    scenario, known = state.pinned.scenario, pinned_in(memo, state)
    pinned_rate = known.rate if known else rate_of(scenario, quick_method(state.pinned.method))
    return {
        "rate": f"{rate_in(scenario, pinned_rate)} {rate_unit(scenario)}",
        "difference": sentences.pinned_difference(state.pinned, pinned_rate, state, rate),
        "changes": sentences.changes_since(state.pinned, state),
    }


def report(state: AppState, memo: object, images: object) -> str:
    """The report's HTML. While a proof is running, it names the method of the preview."""
    solved, scenario = solved_for(state, memo), state.scenario
    rate = solved.allocation.rate
    found = costs_of(solved, ReplayCache())
    template = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    return (
        jinja2.Environment(autoescape=True)
        .from_string(template)
        .render(
            title=scenario.title or "Secret relay network",
            rate=rate_in(scenario, rate),
            unit=rate_unit(scenario),
            other_unit=sentences.other_unit_text(state, rate),
            basis=f"{sentences.summed_text(scenario)}; {method_note(state, solved, memo)}",
            images=_images(images, state),
            summary=[*_summary(solved), sentences.limit_sentence(solved, found)],
            comparison=_comparison(state, rate, memo),
            notice=sentences.notice_text(scenario),
            leak=leak_sentence(scenario, solved.allocation),
            costs=sentences.cost_rows(scenario, found, rate),
            parameters={"Method": METHODS[solved.method].label, **settings(scenario)},
            table=allocation_table(solved),
            scenario=scenario_text(scenario),
        )
    )
