"""Secure resource allocation over parallel relay channels.

>>> from secrelay_core import Scenario, solve
>>> solve(Scenario.from_dict({"constellation": "qpsk"})).rate > 0
True

The names in ``__all__`` are the public interface. Submodules are internal and may change.
"""

from secrelay_core.allocation.bound import upper_bound
from secrelay_core.allocation.check import check
from secrelay_core.allocation.methods import solve
from secrelay_core.allocation.own.problem import Problem
from secrelay_core.allocation.result import Result
from secrelay_core.channels import channel_gains, secrecy_rate
from secrelay_core.files.gains_table import read_gains, write_gains
from secrelay_core.files.scenario_file import read_scenario, write_scenario
from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.plan import plan
from secrelay_core.propagation.medium import path_gain
from secrelay_core.studies.sweep import sweep
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import Notice
from secrelay_core.support.version import __version__ as __version__
from secrelay_core.wiretap.sending import Sent, send

__all__ = [
    "InputError",
    "Notice",
    "Problem",
    "Result",
    "Scenario",
    "Sent",
    "channel_gains",
    "check",
    "path_gain",
    "plan",
    "read_gains",
    "read_scenario",
    "secrecy_rate",
    "send",
    "solve",
    "sweep",
    "upper_bound",
    "write_gains",
    "write_scenario",
]
