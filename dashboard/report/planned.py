"""What a report says of a design that the planner made, in the planner's own words."""

from dashboard.report.content import Bars, Planning
from secrelay_core.planning import sentences
from secrelay_core.planning.result import Option, Plan


def _row(label: str, rated: Option | Plan) -> tuple[str, float, str]:
    return label, rated.mbps, sentences.mbps_digits(rated.mbps)


def planning_of(found: Plan) -> Planning:
    """The need and whether it is met, what each device buys, and what a change to the building would."""
    unit, draws = "Mbit/s", f"Each rate is reached in {sentences.share_text(found)}."
    chosen = next((n for n, option in enumerate(found.options) if option.scenario == found.scenario), None)
    rows = [_row(each.label + " (the plan)" * (n == chosen), each) for n, each in enumerate(found.options)]
    charts = [
        Bars("What each device buys", unit, rows, f"{draws} {sentences.direct_sentence(found)}", chosen)
    ]
    if found.changes:
        rows = [_row("The plan", found), *(_row(each.label, each) for each in found.changes)]
        note = f"{draws} Each change is made alone, with the same devices."
        charts.append(Bars("What a change to the building buys", unit, rows, note, 0))
    said = [sentences.figure_sentence(found), *sentences.remarks(found)]
    return Planning(sentences.verdict(found), " ".join(said), " ".join(sentences.statistics(found)), charts)
