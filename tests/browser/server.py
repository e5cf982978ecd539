"""The dashboard as the browser tests run it: the same, but with fewer draws behind the typical range.

The full 200 draws would cost seconds after every edit of every test. A scenario titled FULL_RANGE gets them.
"""

import sys

from dashboard.cli.serve import main
from dashboard.components.live import typical
from secrelay_core.studies.typical import DRAWS, FEWEST_DRAWS, typical_range

FULL_RANGE = "With every draw"


def short_range(scenario, *arguments, **options):
    draws = DRAWS if scenario.title == FULL_RANGE else FEWEST_DRAWS
    return typical_range(scenario, *arguments, **options, draws=draws)


if __name__ == "__main__":
    typical.typical_range = short_range
    sys.exit(main())
