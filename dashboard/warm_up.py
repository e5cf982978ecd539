"""Compiling the kernels ahead of need. ``python -m dashboard.warm_up`` does only that."""

import sys

from dashboard.cli import exit_status


def warm_up() -> None:
    """Run every method once, so that its kernels are compiled, or loaded from disk."""
    from dashboard.solved import solved_by
    from secrelay_core import Scenario
    from secrelay_core.allocation.methods import METHODS

    for method in METHODS:
        solved_by(Scenario.from_dict({}), method)


if __name__ == "__main__":
    sys.exit(exit_status("secrelay", warm_up))
