"""Compiling the kernels ahead of need. ``python -m dashboard.warm_up`` does only that."""

import multiprocessing
import sys

from dashboard.cli import exit_status


def run_every_method() -> None:
    """Load the kernels of the built-in methods, the real code and a site, compiling any that are missing."""
    from dashboard.state.own_methods import OWN_METHODS
    from dashboard.state.presets import PRESETS, SITES
    from dashboard.state.solved import solved_by
    from secrelay_core import Scenario, send
    from secrelay_core.allocation.methods import METHODS
    from secrelay_core.propagation.channel import listener_gains

    for method in METHODS:
        if method not in OWN_METHODS:
            solved_by(Scenario.from_dict({}), method)
    send(Scenario.from_dict({"channels": 4, "codeword_length": 256}), b"", "local-search")
    site = PRESETS[SITES[0]][1]
    solved_by(site, "uniform")
    listener_gains(site, site.layout.bob)


def _compile_in_a_child() -> None:
    child = multiprocessing.get_context("spawn").Process(target=run_every_method)
    child.start()
    child.join()


def warm_up() -> None:
    """Load every method's kernels, and tabulate every constellation.

    A child compiles the missing kernels, since the compiler keeps its 100 MB.
    """
    from secrelay_core.link.constellations import CONSTELLATIONS
    from secrelay_core.link.information import moment_spline
    from secrelay_core.support.compiled import announcing_compilation

    with announcing_compilation(_compile_in_a_child):
        run_every_method()
    for name in CONSTELLATIONS:
        moment_spline(name)


if __name__ == "__main__":
    sys.exit(exit_status("secrelay", run_every_method))
