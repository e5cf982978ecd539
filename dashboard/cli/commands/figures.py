"""``secrelay figures``: the paper's ten plots and one of our own, as CSV files and one offline page."""

import argparse
from pathlib import Path
from typing import NamedTuple

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.running import (
    add_running_options,
    run_with_progress,
    save_or_print,
    working_on,
)
from dashboard.cli.messages import printable, tell
from dashboard.figures.study import study_figure
from dashboard.figures.study_parameters import Parameter, fit_parameters, fixed_parameters
from dashboard.figures.theme import Figure, themed
from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT
from secrelay_core.files.writable import require_writable
from secrelay_core.link.coding import SIGNALLING_SHARE
from secrelay_core.studies.fit_plots import fit_table
from secrelay_core.studies.gallery import (
    GALLERY,
    GALLERY_DRAWS,
    GALLERY_SIGNALLING,
    SWEEP_PLOTS,
    WHY_REAL,
    CapacityFitPlot,
    RateFitPlot,
    SweepPlot,
    csv_name,
)
from secrelay_core.studies.real_code import REAL_CODE_PLOT
from secrelay_core.studies.results import Results
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.study_notices import notices
from secrelay_core.studies.tally import table
from secrelay_core.studies.verdicts import Verdict, fit_verdicts, sweep_verdicts
from secrelay_core.support.errors import InputError
from secrelay_core.support.validation import to_choice

PAGE_NAME = "index.html"
_PLOTS = {**GALLERY, REAL_CODE_PLOT.name: REAL_CODE_PLOT}


class _Section(NamedTuple):
    """One plot's part of the page, and its data."""

    figure: Figure
    csv: str
    parameters: list[Parameter]
    verdicts: list[Verdict]
    notices: list[str]


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = subparsers.add_parser(
        "figures",
        help="regenerate the paper's ten plots",
        description="Regenerate the paper's ten plots, and one that compares its model with a real code, "
        "as CSV files and one page that works offline.",
    )
    parser.add_argument("--out", default="figures", metavar="FOLDER", help="default: %(default)s")
    parser.add_argument(
        "--signalling",
        default=GALLERY_SIGNALLING,
        metavar="|".join(SIGNALLING_SHARE),
        help=f"default: %(default)s. {WHY_REAL}",
    )
    parser.add_argument("--local-search", action="store_true", help="add 'local-search' to every sweep")
    add_running_options(parser, GALLERY_DRAWS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Compute everything, then write the files and print their paths."""
    signalling = to_choice(arguments.signalling, SIGNALLING_SHARE, "signalling")
    results = {
        name: Results.empty(
            plan_study(
                plot.scenario(signalling), plot.vary, plot.methods(arguments.local_search), arguments.draws
            )
        )
        for name, plot in SWEEP_PLOTS.items()
    }
    results[REAL_CODE_PLOT.name] = Results.empty(REAL_CODE_PLOT.study(arguments.draws))
    folder, sweeps = _output_folder(Path(arguments.out)), list(results.values())
    with working_on(folder / PAGE_NAME, sweeps, DEFAULT_TIME_LIMIT) as checkpoint:
        run_with_progress(sweeps, arguments.scheduler, DEFAULT_TIME_LIMIT, checkpoint)
        sections = {
            name: _sweep_section(name, plot, results[name])
            if isinstance(plot, SweepPlot)
            else _fit_section(name, plot, signalling)
            for name, plot in GALLERY.items()
        }
        sections[REAL_CODE_PLOT.name] = _real_code_section(results[REAL_CODE_PLOT.name])
        files = {folder / csv_name(name): section.csv for name, section in sections.items()}
        tables = "\n".join(f"{path.name}\n{csv}" for path, csv in files.items())
        files[folder / PAGE_NAME] = _page(sections, signalling, sweeps[0].study.draws, arguments.local_search)
        save_or_print(files, tables, checkpoint)
    print(*map(printable, files), sep="\n")
    tell(f"Open {folder / PAGE_NAME} in a browser.")


def _sweep_section(name: str, plot: SweepPlot, results: Results) -> _Section:
    return _study_section(results, plot.log_x, sweep_verdicts(name, results.study, results.tally))


def _real_code_section(results: Results) -> _Section:
    return _study_section(
        results, REAL_CODE_PLOT.log_x, REAL_CODE_PLOT.verdicts(results.study, results.tally)
    )


def _study_section(results: Results, log_x: bool, verdicts: list[Verdict]) -> _Section:
    study, tally = results.study, results.tally
    figure = study_figure(study, table(study, tally), log_x)
    return _Section(figure, results.to_csv(), fixed_parameters(study), verdicts, notices(study, tally))


def _fit_section(name: str, plot: RateFitPlot | CapacityFitPlot, signalling: str) -> _Section:
    from dashboard.figures.study_fits import fit_figure_and_csv  # loads Plotly

    figure, csv = fit_figure_and_csv(plot, signalling)
    return _Section(
        figure, csv, fit_parameters(plot, signalling), fit_verdicts(name, fit_table(plot, signalling)), []
    )


def _output_folder(folder: Path) -> Path:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"'{folder}' is a file, and must be a folder.", "--out")
    folder.mkdir(parents=True, exist_ok=True)
    for name in (*map(csv_name, _PLOTS), PAGE_NAME):
        require_writable(folder / name, "--out")
    return folder


def _page(sections: dict[str, _Section], signalling: str, draws: int, local_search: bool) -> str:
    import jinja2
    from plotly.offline import get_plotlyjs
    from pydantic_core import to_jsonable_python

    templates = jinja2.Environment(loader=jinja2.PackageLoader("dashboard.cli"), autoescape=True)
    drawn = {name: themed(section.figure) for name, section in sections.items()}
    return templates.get_template("figures.html").render(
        plots=[(name, plot, sections[name], csv_name(name)) for name, plot in _PLOTS.items()],
        figures=to_jsonable_python(drawn, inf_nan_mode="null", fallback=lambda array: array.tolist()),
        signalling=signalling,
        why_real=WHY_REAL,
        draws=draws,
        local_search=local_search,
        plotly=get_plotlyjs(),
    )
