import math
from dataclasses import replace

import pytest

from secrelay_core import Result, Scenario, check
from secrelay_core.allocation.result import Phase

# Worked by hand: with no Eve and ideal coding, a channel carries log2(1 + gain · power).
SCENARIO = Scenario.from_dict(
    {
        "constellation": "gaussian",
        "codeword_length": None,
        "eve": {"outage": 1},
        "gains": {"alice_relay": [[2, 6, 1], [1, 1, 7]], "relay_bob": [[3, 1, 1], [1, 1, 1]]},
    }
)
FIRST = Phase((1, 1, 2), (0.5, 0.5, 1.0), (1.0, 2.0, 3.0))
SECOND = Phase((1, None, 2), (1.0, 0.0, 1.0), (2.0, 0.0, 1.0))
SOUND = Result("by hand", 1.5, 2.0, FIRST, SECOND)


def test_a_sound_result_passes():
    assert check(SCENARIO, SOUND) == []


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"rate": 3.0}, "end-to-end rate is 1.5"),
        ({"rate": 1.500001}, "end-to-end rate is 1.5"),
        ({"rate": math.nan}, "end-to-end rate is 1.5"),
        ({"upper_bound": 1.49}, "upper bound"),
        ({"upper_bound": math.nan}, "upper bound"),
        ({"phase1": Phase((1, 1, 2), (1.5, 0.5, 1.0), (2.0, 2.0, 3.0))}, "phase 1: relay 1 uses power 2.0"),
        ({"phase2": Phase((1, 2, 2), (1.0, 1.0, 1.0), (2.0, 1.0, 1.0))}, "phase 2: relay 2 uses power 2.0"),
        ({"phase1": replace(FIRST, rate=(2.0, 1.0, 3.0))}, "channel 1 claims rate 2.0"),
        ({"phase1": replace(FIRST, rate=(1.0, math.nan, 3.0))}, "channel 2 claims rate nan"),
        ({"phase1": replace(FIRST, relay=(1, 2, 1))}, "channel 2 claims rate"),
        ({"phase1": replace(FIRST, relay=(1, 1, 3))}, "one relay or none, not 3"),
        ({"phase1": replace(FIRST, relay=(0, 1, 2))}, "one relay or none, not 0"),
        ({"phase1": replace(FIRST, relay=(1.0, 1, 2))}, "one relay or none, not 1.0"),
        ({"phase1": replace(FIRST, relay=((1, 2), 1, 2))}, "one relay or none, not (1, 2)"),
        ({"phase1": replace(FIRST, power=(-1e-12, 0.5, 1.0))}, "cannot have power -1e-12"),
        ({"phase1": replace(FIRST, power=(math.nan, 0.5, 1.0))}, "cannot have power nan"),
        ({"phase1": replace(FIRST, power=(math.inf, 0.5, 1.0))}, "cannot have power inf"),
        ({"phase1": replace(FIRST, power=(0.5, 0.5))}, "one entry for each of 3 channels"),
        ({"phase2": replace(SECOND, power=(1.0, 0.1, 1.0))}, "(relay None) cannot have power 0.1"),
        ({"phase2": replace(SECOND, rate=(2.0, 0.1, 1.0))}, "channel 2 claims rate 0.1"),
    ],
)
def test_each_kind_of_fault_is_found(changes, fault):
    assert fault in "\n".join(check(SCENARIO, replace(SOUND, **changes)))


def test_eve_and_each_phases_own_budget_count():
    assert "claims rate" in check(SCENARIO.with_changes({"eve.outage": 0.5, "eve.distance": 1}), SOUND)[0]
    assert {fault[:7] for fault in check(SCENARIO.with_changes({"power.2": 0.9}), SOUND)} == {"phase 2"}
