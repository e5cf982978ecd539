"""Secure resource allocation over parallel relay channels.

>>> from secrelay_core import Scenario, solve
>>> solve(Scenario.from_dict({"constellation": "qpsk"})).rate > 0
True

The names in ``__all__`` are the public interface. Submodules are internal and may change.
"""

from secrelay_core.allocation.check import check
from secrelay_core.allocation.methods import solve
from secrelay_core.allocation.result import Result
from secrelay_core.errors import InputError
from secrelay_core.scenario import Scenario

__all__ = ["InputError", "Result", "Scenario", "check", "solve"]
