import json

import numpy as np
import pytest

from secrelay_core.allocation.problem import OFF, Allocation
from secrelay_core.allocation.result import to_result


@pytest.fixture
def result():
    owner, power = np.array([[0, OFF], [1, 0]]), np.array([[1.0, 0.0], [0.25, 0.5]])
    return to_result("uniform", Allocation(owner, power, 2 * power, 0.5))


def test_json_numbers_relays_from_one_and_has_null_for_off(result):
    assert json.loads(json.dumps(result.to_dict())) == {
        "method": "uniform",
        "rate": 0.5,
        "upper_bound": None,
        "phase1": {"relay": [1, None], "power": [1, 0], "rate": [2, 0]},
        "phase2": {"relay": [2, 1], "power": [0.25, 0.5], "rate": [0.5, 1]},
    }


def test_the_frame_has_a_row_for_each_phase_and_channel(result):
    assert result.to_frame().to_csv(index=False).split() == [
        "phase,channel,relay,power,rate",
        "1,1,1,1.0,2.0",
        "1,2,,0.0,0.0",
        "2,1,2,0.25,0.5",
        "2,2,1,0.5,1.0",
    ]
