"""The Studies page's controls: their values, which of them are on view, and what is wrong with them."""

import dataclasses
from urllib.parse import urlencode

from dashboard.components.basics import Props
from dashboard.components.fields import Field, by_name
from dashboard.pages.studies.choices import EXPLORE, MEASURES, ROWS, Choices, StudyState, offered_fields
from dashboard.pages.studies.plots import FIT_PLOTS, OWN, WORDS
from dashboard.state.address import KEPT_IN_TAB, to_query
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import METHODS
from secrelay_core.explain.messages import worded
from secrelay_core.studies.fields import FIELDS
from secrelay_core.studies.gallery import SWEEP_PLOTS, WHY_REAL, RateFitPlot

_STARTS = {EXPLORE: "The scenario on Explore"} | {name: WORDS[name].title for name in SWEEP_PLOTS}
_ROW_LABELS = {1: "On the x-axis", 2: "A curve for each"}
_ROW_HINTS = {1: "A list, or start:stop:step.", 2: "A single value just sets the field."}
_LABELS = {"draws": "Fading draws", "target": "Target rate"} | {
    name: field.label for name, field in FIELDS.items()
}
_OUTAGE_HINT = "A draw whose rate is below this is an outage."
_PAIRED_HINT = "Each method is compared with it, draw by draw."
_NO_FIELD = "none"  # in a menu, where the empty value cannot be chosen


def _menu_entry(name: str) -> str:
    field = FIELDS[name]
    fits_a_menu = field.symbol and "_" not in field.symbol  # which cannot show subscripts
    return f"{field.label} ({field.symbol})" if fits_a_menu else field.label


def _values_hint(row: int, name: str, base: Scenario) -> str:
    if name not in FIELDS:
        return ""
    field = FIELDS[name]
    if field.choices:
        return f"Any of {', '.join(field.choices)}."
    unit = field.unit_for(base)
    return f"{f'Unit: {unit}. ' if unit else ''}{_ROW_HINTS.get(row, '')}".strip()


def _rows_on_view(choices: Choices) -> int:
    """The rows of varied fields to show: up to the last one in use, and one more."""
    used = [row for row, name in zip(ROWS, choices.fields, strict=True) if name]
    return max(used, default=1) + 1 if choices.plot == OWN else 0


def _row_fields(choices: Choices, explored: Scenario) -> list[Field]:
    base, fields, on_view = choices.base(explored), [], _rows_on_view(choices)
    offered = {name: _menu_entry(name) for name in offered_fields(base)} if on_view else {}
    for row, name, values in zip(ROWS, choices.fields, choices.values, strict=True):
        options = ({_NO_FIELD: "None"} if row > 1 else {}) | (offered if row <= on_view else {})
        label = _ROW_LABELS.get(row, "And for each")
        fields += [
            Field(f"field{row}", label, "select", name or _NO_FIELD, options=options),
            Field(f"values{row}", "Values", "text", values, hint=_values_hint(row, name, base)),
        ]
    return fields


def chosen_field(value: object) -> object:
    """The name of the field that a row's menu gives, or "" for none."""
    return "" if value == _NO_FIELD else value


def form_fields(state: StudyState) -> dict[str, Field]:
    """Every field, by name."""
    choices = state.choices
    signallings = {"real": "Real, which matches the paper", "complex": "Complex"}
    signallings[state.scenario.signalling] += ", as on Explore"
    baselines = {name: METHODS[name].label for name in choices.compared_methods}
    return by_name(
        Field("plot", "Plot", "select", choices.plot, options={name: WORDS[name].title for name in WORDS}),
        Field("signalling", "Signalling", "select", choices.signalling, hint=WHY_REAL, options=signallings),
        Field("start", "Start from", "select", choices.start, options=_STARTS),
        *_row_fields(choices, state.scenario),
        Field("log", "Logarithmic x-axis", "switch", choices.log),
        *(Field(name, method.label, "switch", name in choices.methods) for name, method in METHODS.items()),
        Field("measure", "On the y-axis", "select", choices.measure, options=MEASURES),
        Field("target", "Target rate", "number", choices.target, note="b/s/Hz", hint=_OUTAGE_HINT),
        Field(
            "baseline", "Baseline", "select", choices.baseline_method, options=baselines, hint=_PAIRED_HINT
        ),
        Field("draws", "Fading draws", "number", choices.draws, term="Fading"),
        Field(
            "relative", "Show as shares", "switch", choices.relative, hint="Separates curves that overlap."
        ),
        Field(
            "local_search",
            "Add local search",
            "switch",
            choices.local_search,
            hint="Ours, and near the optimum.",
        ),
    )


def _on_link_page(state: StudyState) -> str:
    """The address that opens the chosen fit on the Link page."""
    plot, opens = FIT_PLOTS.get(state.choices.plot), {"graph": "capacity"}
    if isinstance(plot, RateFitPlot):
        opens = {**dataclasses.asdict(plot.coding(state.choices.signalling)), "graph": "family"}
    return f"link?{to_query(state) or KEPT_IN_TAB}#{urlencode(opens)}"


def form_props(state: StudyState) -> Props:
    """The properties that show the controls of the chosen plot, and hide the others."""
    choices, plot = state.choices, state.choices.plot
    on_view = {
        "study-own": plot == OWN,
        "study-draws": plot not in FIT_PLOTS,
        "study-measure": bool(choices.compared_methods),
        "study-mean": choices.measured == "mean",
        "study-outage": choices.measured == "outage",
        "study-difference": choices.measured == "difference",
        "study-running": plot not in FIT_PLOTS,
        "study-of-figure": plot in SWEEP_PLOTS,
        "study-of-fit": plot in FIT_PLOTS,
        "study-signalling": (choices.start if plot == OWN else plot) in SWEEP_PLOTS
        or isinstance(FIT_PLOTS.get(plot), RateFitPlot),
    }
    for row, name in zip(ROWS, choices.fields, strict=True):
        on_view |= {f"study-row-{row}": row <= _rows_on_view(choices), f"study-values-{row}": bool(name)}
    props: Props = {own_id: {"hidden": not shown} for own_id, shown in on_view.items()}
    props |= {f"choose-{name}": {"aria-current": str(name == plot).lower()} for name in WORDS}
    return props | {"study-on-link": {"href": _on_link_page(state)}}


def fault_props(state: StudyState, fault: InputError | None) -> Props:
    """The properties that put a fault's message beside the control that caused it, or else above the plot."""
    props: Props = {"study-problem": {"children": ""}, "study-methods-error": {"children": ""}}
    if fault is None:
        return props
    rows = zip(ROWS, state.choices.fields, strict=True)
    culprits = [f"values{row}" for row, name in rows if name and fault.field in ("vary", name)]
    field = form_fields(state).get(culprits[-1] if culprits else fault.field)
    message = worded(fault, _LABELS.get(fault.field, ""))
    if fault.field == "method":
        props["study-methods-error"] = {"children": message}
    elif field:
        props[field.id] = {"value": field.value, "invalid": True}
        props[f"{field.id}-error"] = {"children": message}
    else:
        return props | {"study-problem": {"children": message}}
    return props | {"study-problem": {"children": "Not updated: a setting needs correcting."}}
