"""The command and the Python that give the numbers of the plot on view."""

import json
import math
import re
import shlex
from typing import NamedTuple

from dashboard.pages.studies.choices import Choices
from dashboard.pages.studies.plots import OWN
from dashboard.server import page_limits
from dashboard.state.own_methods import OWN_METHODS
from secrelay_core import Scenario
from secrelay_core.studies.fields import Value
from secrelay_core.studies.gallery import SWEEP_PLOTS, csv_name
from secrelay_core.studies.study import Study

_PLAIN_VALUES = re.compile(r"[\w.,:+-]+", re.ASCII)  # these need no quotes in any shell


class Recipe(NamedTuple):
    """Both texts read ``scenario`` from a file, unless it is None."""

    command: str
    python: str
    scenario: Scenario | None = None


def _literal(value: Value) -> str:
    return json.dumps("inf" if value == math.inf else value)


def _values_argument(study: Study, field: str, typed: str) -> str:
    """A field's values as they were typed, which keeps a range short, or else one by one."""
    compact = re.sub(r"\s*([,:])\s*", r"\1", typed.strip())
    return compact if _PLAIN_VALUES.fullmatch(compact) else ",".join(map(str, study.values_of(field)))


def _settings(study: Study, draws: int) -> dict[str, float]:
    """The numbers that both texts pass, by the names of ``sweep``'s arguments."""
    settings: dict[str, float] = {"draws": draws} if study.fades else {}
    if study.measures.outage_below is not None:
        settings["outage_below"] = study.measures.outage_below
    return settings | ({"time_limit": page_limits.PAGE_STUDY_PROOF_SECONDS} if study.proves else {})


def _command(study: Study, typed: list[str], draws: int, stem: str) -> str:
    methods = [OWN_METHODS[name].argument if name in OWN_METHODS else name for name in study.methods]
    words = ["secrelay", "sweep", f"{stem}.json"]
    for field, values in zip(study.fields, typed, strict=True):
        words += ["--vary", f"{field}={_values_argument(study, field, values)}"]
    words += [word for method in methods for word in ("--method", method)]
    for name, number in _settings(study, draws).items():
        words += [f"--{name.replace('_', '-')}", repr(number)]
    if study.measures.baseline is not None:
        words += ["--baseline", methods[study.measures.baseline]]
    return shlex.join([*words, "--out", f"{stem}.csv"])


def _python(study: Study, draws: int, stem: str) -> str:
    own = {name: OWN_METHODS[name] for name in study.methods if name in OWN_METHODS}
    methods = [own[name].name if name in own else _literal(name) for name in study.methods]
    vary = (f'"{name}": [{", ".join(map(_literal, study.values_of(name)))}]' for name in study.fields)
    arguments = [
        f'read_scenario("{stem}.json")',
        f"vary={{{', '.join(vary)}}}",
        f"methods=[{', '.join(methods)}]",
        *(f"{name}={number!r}" for name, number in _settings(study, draws).items()),
    ]
    if study.measures.baseline is not None:
        arguments.append(f"baseline={methods[study.measures.baseline]}")
    imports = ["from secrelay_core import read_scenario, sweep"]
    imports += filter(None, (method.import_line for method in own.values()))
    return "\n".join(
        [*imports, "", "table = sweep(", *(f"    {each}," for each in arguments), ")", "print(table)"]
    )


def _through_figures(plot: str, options: list[str]) -> Recipe:
    """The recipe for a fit or for the real code's study, which only ``secrelay figures`` makes."""
    lines = [
        "import subprocess",
        "import pandas as pd",
        "",
        f"subprocess.run({json.dumps(words := ['secrelay', 'figures', *options])}, check=True)",
        f'table = pd.read_csv("figures/{csv_name(plot)}")',
        "print(table)",
    ]
    return Recipe(shlex.join(words), "\n".join(lines))


def recipe(choices: Choices, explored: Scenario, study: Study | None, draws: int, stem: str) -> Recipe:
    """How to get a plot's table from so many draws. A fit has no ``study``. Files are named ``stem``."""
    if study is None:
        return _through_figures(choices.plot, ["--signalling", choices.signalling, "--draws", "2"])
    if choices.plot == OWN:
        scenario, typed = choices.base(explored), [values for _, values in choices.vary]
    elif plot := SWEEP_PLOTS.get(choices.plot):
        scenario, typed = plot.scenario(choices.signalling), list(plot.vary.values())
    else:
        return _through_figures(choices.plot, ["--draws", str(draws)])
    return Recipe(_command(study, typed, draws, stem), _python(study, draws, stem), scenario)
