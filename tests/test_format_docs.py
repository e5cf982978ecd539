"""docs/formats.md and docs/limits.md say what the code does."""

import json
import re
from types import SimpleNamespace

import numpy as np

from dashboard.cli import main
from dashboard.server import page_limits
from secrelay_core import Scenario, read_gains
from secrelay_core.files.gains_table import parse_gains
from secrelay_core.model import limits
from secrelay_core.support.ranges import Range
from tests.processes import ROOT

FORMATS = (ROOT / "docs/formats.md").read_text("utf-8")


def example(language, number=0):
    return re.findall(f"```{language}\n(.*?)```", FORMATS, re.DOTALL)[number]


def as_documented(name, limit):
    if name.endswith("_BYTES"):
        return f"{limit / 2**20:g} MiB"
    return str(limit) if isinstance(limit, Range) else f"{limit:,.12g}"


def test_every_limit_is_listed_with_its_value():
    rows = re.findall(
        r"\| ([^|]+) \| `([A-Z_]+)` \|$", (ROOT / "docs/limits.md").read_text("utf-8"), re.MULTILINE
    )
    every = vars(limits) | vars(page_limits)
    actual = {name: as_documented(name, limit) for name, limit in every.items() if name.isupper()}
    assert {name: limit for limit, name in rows} == actual


def test_every_field_is_listed_with_its_default():
    section = FORMATS.partition("## Scenario")[2].partition("## Result")[0]
    defaults = dict(re.findall(r"^\| `(\w+)` \| (?:`(.*?)` )?\|", section, re.MULTILINE))
    assert list(defaults) == list(Scenario.model_fields)
    assert {name: json.loads(text) for name, text in defaults.items() if text} == Scenario.from_dict(
        {}
    ).to_dict()


def test_the_examples_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(example("python"), {})
    rate, bound = map(float, capsys.readouterr().out.split())
    assert 0 < rate <= bound
    assert parse_gains(example("csv").encode()).gains.alice_eve == (0.05,)


def test_the_matrix_example_and_the_numpy_recipe_are_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gains = parse_gains(example("csv", 1).encode()).gains
    assert (gains.relay_labels, gains.channel_labels) == (("roof",), ("-2", "-1", "1"))
    exec(example("python", 1), {"H1": [[3j]], "H2": [[2 + 1j]]})
    assert read_gains("gains.npz").gains.relay_bob == ((5,),)


def test_the_sionna_recipe_gives_a_rate_as_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    [recipe] = [text for text in re.findall("```python\n(.*?)```", FORMATS, re.DOTALL) if "paths.cfr" in text]
    # Receiver, its antenna, transmitter, its antenna, time and subcarrier, with path gains of −80 dB.
    paths = SimpleNamespace(cfr=lambda *_, **__: np.full((3, 1, 3, 1, 1, 8), 6e-5 + 8e-5j))
    exec(recipe, {"np": np, "paths": paths, "frequencies": None})
    assert main([*recipe.partition("# secrelay")[2].split(), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["rate"] > 1 and len(result["phase1"]["relay"]) == 8
