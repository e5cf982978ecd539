import itertools
import math
from urllib.parse import urlencode

import pytest

from dashboard.figures.link import capacity_figure
from dashboard.pages.link.graphs import GRAPHS, graph_id
from dashboard.state.address import from_query, to_query
from dashboard.state.state import AppState
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.model import limits
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.studies.fit_plots import capacity_curves
from tests.dashboard.tab import ROUTE

CHANNEL = {"gain_db": 13, "eve_gain_db": 3, "power_db": -3}


@pytest.fixture
def open_link(open_tab):
    return lambda query="", **given: open_tab("/link", query, urlencode(CHANNEL | given))


def figures(tab):
    tab.run(graph_id("power"))
    return {name: tab[graph_id(name)]["figure"] for name in GRAPHS}


def traces(figure):
    return {trace["name"]: trace for trace in figure["data"]}


def test_the_graph_and_its_note_show_the_rate_of_the_core(open_link):
    tab = open_link(constellation="QPSK", codeword_length="128")
    rate, drawn = float(Coding("qpsk", 128).secrecy_rate(10, 1)), figures(tab)
    power = traces(drawn["power"])
    assert power["Your power"]["y"] == pytest.approx([rate], abs=1e-5)
    assert f"At −3.0 dB the secrecy rate is {rate:.2f} b/s/Hz" in tab.text("link-power-note")
    assert 0 <= power["Peak"]["y"][0] - max(power["Secrecy rate"]["y"]) < 0.01
    assert traces(drawn["penalty"])["Your code"]["y"] == pytest.approx([0.27864], abs=1e-5)
    assert len(traces(drawn["constellation"])["Sent"]["x"]) == 4
    assert len(drawn["family"]["data"]) == 19 + 1
    assert [tab.text(name)[0] for name in tab.props if "-parameter-" in name] == ["β"] * 5 + ["α"] * 9
    assert tab.text("field-equivocation-label") == PARAMETERS["equivocation"].label


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"eve_gain_db": 13}, "Eve hears at least as well"),
        ({"constellation": "gaussian"}, "rises toward a limit"),
        ({"constellation": "bpsk", "codeword_length": 2}, "penalty is more than"),
    ],
)
def test_a_missing_peak_is_explained(open_link, given, reason):
    tab = open_link(**given)
    assert "Peak" not in traces(figures(tab)["power"])
    assert reason in tab.text("link-power-note")


def test_the_coding_goes_into_the_address_and_the_rest_of_the_state_stays(open_link):
    tab = open_link(to_query(AppState(scenario={"seed": 7}, method="uniform", view={"axis": "power"})))
    assert not tab["notice-warning"]["is_open"]
    tab.edit(("codeword_length", "∞"), ("channel.gain_db", "12,5 dB"))
    opened = from_query(tab.page_update["query"])
    assert (opened.scenario.seed, opened.method, opened.view.axis) == (7, "uniform", "power")
    assert opened.scenario.codeword_length is None
    assert tab.page_update["fragment"] == "gain_db=12.5&eve_gain_db=3&power_db=-3"
    assert not tab["field-error_rate"]["disabled"]  # the penalty graph still depends on it


@pytest.mark.parametrize("field", ["error_rate", "channel.gain_db"])
def test_a_refusal_is_shown_beside_its_field(open_link, field):
    tab = open_link().edit((field, "999"))
    assert "999" in tab.text(f"field-{field.replace('.', '-')}-error")
    assert tab.page_update["fragment"] == urlencode(CHANNEL)


@pytest.mark.parametrize("given", [{"gain_db": "nan"}, {"colour": "red"}, {"penalty": "none"}])
def test_a_damaged_address_opens_the_default_and_says_so(open_link, given):
    tab = open_link(**given)
    assert "could not be read" in tab.text("notice-warning")
    assert tab.page_update["fragment"] == "gain_db=20&eve_gain_db=6&power_db=-4"


def test_the_leakage_penalty_sets_theta_to_1_and_reaches_the_graphs_and_notes(open_link):
    tab = open_link(codeword_length=128, equivocation=0.8).edit(("penalty", "leakage"), ("leakage", "1e-5"))
    coding, drawn = Coding(codeword_length=128, penalty="leakage", leakage=1e-5), figures(tab)
    assert tab.state.scenario.coding == coding
    assert tab["field-equivocation"]["disabled"]
    assert "θ is set to 1" in tab.text("link-leakage-note")
    assert "θ" not in tab.text("link-power-formula")
    for graph, point, value in [
        ("power", "Your power", coding.secrecy_rate(10, 1)),
        ("penalty", "Your code", coding.total_penalty(10, 1)),
    ]:
        assert traces(drawn[graph])[point]["y"] == pytest.approx([value], abs=1e-5)
    assert f"{coding.leakage_penalty(1):.3f} to hold the leakage to δ = 10⁻⁵" in tab.text("link-penalty-note")


def test_a_held_slider_draws_only_what_it_changes_and_nothing_off_the_axes(open_link):
    tab = open_link(constellation="gaussian")
    reply = tab.hold("channel.power_db", "-10")
    assert reply["props"]["link-power-note"]["children"].startswith("At −10.0 dB")
    assert set(reply["sketches"]) == set(map(graph_id, ("power", "constellation", "penalty")))
    for figure in reply["sketches"].values():
        low, high = figure["layout"]["yaxis"]["range"]
        assert all(low <= value <= high for trace in figure["data"] for value in trace["y"])
    assert graph_id("family") in tab.hold("codeword_length", "64")["sketches"]


def test_the_fits_are_sent_again_only_after_an_edit_of_the_coding(open_link):
    tab = open_link()
    figures(tab)
    for edit, sent in [(("channel.power_db", "0"), False), (("codeword_length", "4096"), True)]:
        reply = tab.edit(edit).post(ROUTE, tab.request(graph_id("power")))
        assert (graph_id("family") in reply["response"]) == sent


@pytest.mark.slow
@pytest.mark.parametrize(
    "coding",
    [
        {"constellation": "gaussian", "codeword_length": 10**9, "equivocation": 0.001, "error_rate": 0.5},
        {"constellation": "bpsk", "codeword_length": 1, "error_rate": 1e-30},
        {"constellation": "256qam", "penalty": "dispersion", "signalling": "real"},
        {"constellation": "qpsk", "penalty": "leakage", "leakage": 1e-30},
    ],
)
def test_every_graph_has_finite_data_and_titled_axes_at_the_limits(open_link, coding):
    tab = open_link(**coding)
    assert "could not be read" not in tab.text("notice-warning")
    for values in itertools.product(limits.SNR_DB, repeat=3):
        assert not tab.edit(*zip((f"channel.{name}" for name in CHANNEL), values, strict=True)).refusals
        for figure, axis in itertools.product(figures(tab).values(), "xy"):
            low, high = figure["layout"][f"{axis}axis"]["range"]
            assert low < high
            assert figure["layout"][f"{axis}axis"]["title"]["text"].endswith(")")
            drawn = [trace[axis] for trace in figure["data"] if trace["name"] != "Exact"]
            assert all(map(math.isfinite, itertools.chain(*drawn)))


@pytest.mark.parametrize("names", [["gaussian"], ["qpsk", "16qam", "64qam"]])
def test_the_capacity_figure_labels_every_curve(names):
    labels = capacity_figure(capacity_curves(names))["layout"]["annotations"]
    assert [label["text"] for label in labels] == [CONSTELLATIONS[name].label for name in names]
