"""Every public function refuses an argument of the wrong kind by name, as when two are swapped."""

import io

import numpy as np
import pytest

import secrelay_core as core
from tests.processes import ROOT

SCENARIO = core.Scenario.from_dict({})
GAINS = ROOT / "examples" / "gains.csv"

TAKING = {
    "scenario": [
        core.solve,
        core.upper_bound,
        lambda wrong: core.check(wrong, None),
        lambda wrong: core.sweep(wrong, {"seed": [1]}),
        lambda wrong: core.read_gains(GAINS, wrong),
        lambda wrong: core.write_gains(wrong, "out.csv"),
        lambda wrong: core.write_scenario(wrong, "out.json"),
    ],
    "path": [
        core.read_gains,
        core.read_scenario,
        lambda wrong: core.write_gains(SCENARIO, wrong),
        lambda wrong: core.write_scenario(SCENARIO, wrong),
    ],
    "result": [lambda wrong: core.check(SCENARIO, wrong)],
    "changes": [SCENARIO.with_changes],
    "seed": [lambda wrong: core.sweep(SCENARIO, {"seed": wrong})],
}
WRONG = {
    "scenario": [{}, "scenario.json"],
    "path": [None, SCENARIO, io.StringIO(), "", "out/", "a\0"],
    "result": [None, {"rate": 1.0}],
    "changes": [None, [("seed", 1)]],
    "seed": [5, np.array(5), b"12"],
}


@pytest.mark.parametrize(("field", "call"), [(field, call) for field in TAKING for call in TAKING[field]])
def test_the_argument_is_named_and_nothing_is_written(field, call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for wrong in WRONG[field]:
        with pytest.raises(core.InputError) as caught:
            call(wrong)
        assert caught.value.field == field
    assert not list(tmp_path.iterdir())
