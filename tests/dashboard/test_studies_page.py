import contextlib
import io
from urllib.parse import urlencode

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from dashboard.pages.studies.shelf import shelved
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.address import to_query
from dashboard.state.presets import OFFICE
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.studies.fields import FIELDS
from secrelay_core.studies.gallery import GALLERY
from secrelay_core.studies.sweep import sweep
from tests.dashboard.tab import text_of

# Some of the reference sweeps warn of doubtful bands.
pytestmark = pytest.mark.filterwarnings("ignore::secrelay_core.Notice")

EDGES = ["0", "1", "2", "5e-324", "1e-30", "0.5", "1e4", "1e6", "-200", "inf"]
NODES = {"nodes": {}, "channels": 4}
VARY = {"power": "1, 2", "nodes.relays": "1:2:1"}
GRAPH, CHAIN = "study-graph", "study-slices-progress"


@pytest.fixture(scope="module")
def studies(open_tab):
    def opened(scenario=NODES, **choices):
        scenario = scenario if isinstance(scenario, Scenario) else Scenario.from_dict(scenario)
        return open_tab("/studies", to_query(AppState(scenario=scenario)), urlencode(choices))

    return opened


@pytest.fixture(scope="module")
def own(studies):
    def opened(scenario=NODES, vary=VARY, **choices):
        rows = {}
        for row, (name, values) in enumerate(dict(vary).items(), start=1):
            rows |= {f"field{row}": name, f"values{row}": values}
        opening = {"plot": "own", "draws": 3, "gale-shapley": "false", "uniform": "true"}
        return studies(scenario, **opening | rows | choices)

    return opened


@pytest.fixture
def shortest_slices(monkeypatch):
    monkeypatch.setattr(TRAFFIC, "optional", lambda lane: contextlib.nullcontext(0.0))


def finished(tab):
    tab.run(GRAPH)
    assert tab["studies"]["data-stage"] == "done"
    return tab


def after(tab, *edit):
    """Whether the study needs more than one slice after an edit, if any."""
    tab.edit(*[edit][: len(edit)]).run("study-shelf")
    return tab.run_once(GRAPH)


def table(tab):
    return pd.read_csv(io.StringIO(tab.click("save-study", "study-download")["data"]["content"]))


def verdicts(tab):
    parts = (item["props"]["children"] for item in tab["study-verdicts"]["children"])
    return {statement: text_of(found).partition(".")[0] for statement, found in parts}


def y_title(tab):
    return tab[GRAPH]["figure"]["layout"]["yaxis"]["title"]["text"]


def test_the_shortest_slices_give_the_sweeps_table(own, shortest_slices):
    tab, seen = own(), []
    for _ in range(12):
        more = tab.run_once(GRAPH)
        seen.append((tab["study-progress"]["value"], tab.text("study-status")))
    assert not more
    assert [percent for percent, _ in seen] == pytest.approx([100 * n / 12 for n in range(1, 13)])
    assert seen[4][1] == "1 of 3 fading draws"
    assert_frame_equal(table(tab), sweep(Scenario.from_dict(NODES), VARY, "uniform", 3), check_exact=True)


def test_a_finished_study_goes_on_to_more_draws_and_keeps_them_for_fewer(own, shortest_slices):
    tab = finished(own()).edit(("draws", "5"))
    tab.run_once(GRAPH)
    assert tab.text("study-status") == "3 of 5 fading draws"
    assert_frame_equal(table(finished(tab)), table(finished(own(draws=5))), check_exact=True)
    assert not after(tab, "draws", "4")
    assert (set(table(tab)["draws"]), tab.text("exact-draws")) == ({5}, "Use only 4")
    assert after(tab, "exact-draws", None) and tab["exact-draws"]["hidden"]
    assert_frame_equal(table(finished(tab)), table(finished(own(draws=4))), check_exact=True)
    assert not after(tab, "draws", "5")


def test_finished_draws_outlast_another_plot_and_a_reload_but_not_a_new_scenario(own, shortest_slices):
    tab = finished(own())
    before, figure = table(tab), tab[GRAPH]["figure"]
    assert after(tab, "plot", "infinite-length")
    tab = tab.return_with()
    assert not after(tab, "plot", "own")
    assert_frame_equal(table(tab), before, check_exact=True)
    again, other = tab.return_with(), tab.return_with(to_query(AppState(scenario={**NODES, "seed": 9})))
    assert (after(again), again[GRAPH]["figure"]) == (False, figure)
    assert after(other)


def test_a_full_shelf_loses_its_oldest_study(monkeypatch):
    monkeypatch.setattr(page_limits, "PAGE_SHELF_BYTES", 25)
    shelf = {"a": {"draws": 5}, "b": {"draws": 5}}
    assert shelved(shelved(shelf, "a", {"draws": 2}), "c", {"draws": 1}) == {
        "a": shelf["a"],
        "c": {"draws": 1},
    }


def test_a_file_asked_for_as_a_study_starts_has_its_values_and_all_its_draws(own, shortest_slices):
    tab = finished(own()).edit(("values1", "7"))
    assert "data" not in tab.click("save-study", "study-download")
    saved = finished(tab).run("study-download", "study-stopped.data")["data"]["content"]
    assert pd.read_csv(io.StringIO(saved))[["power", "draws"]].to_numpy().tolist() == [[7, 3]] * 2
    assert tab["save-study"]["n_clicks"] == 0


def test_undo_brings_back_the_study_that_a_figure_replaced(own):
    tab = own()
    before = tab.page_update["fragment"]
    tab.edit(("plot", "infinite-length"), ("make-own", None)).edit(("undo", None), ("undo", None))
    assert tab.page_update["fragment"] == before


def test_lengths_are_not_kept_when_their_unit_changes(own):
    tab = own(OFFICE, {"eve.distance": "11, 33", "codeword_length": "77"}).edit(("start", "infinite-length"))
    assert tab["field-values1"]["value"] == FIELDS["eve.distance"].examples
    assert tab["field-values2"]["value"] == "77"
    assert tab.edit(("values1", "3"), ("start", "finite-length"))["field-values1"]["value"] == "3"
    in_map_units = own(OFFICE, {"eve.distance": "11, 33"}).return_with(to_query(AppState(scenario=NODES)))
    assert in_map_units["field-values1"]["value"] != "11, 33"


def test_a_cancelled_study_solves_nothing_until_it_is_continued(own, shortest_slices):
    tab = own()
    for _ in range(5):
        tab.run_once(GRAPH)
    assert not tab.edit(("cancel-or-continue", None)).run_once(GRAPH)
    assert (tab["studies"]["data-stage"], tab.text("cancel-study")) == ("cancelled", "Continue")
    assert not after(tab, "relative", True)
    assert set(table(tab)["draws"]) == {1}
    assert tab.edit(("cancel-or-continue", None)).run_once(GRAPH)
    assert (tab["study-progress"]["value"], tab.text("cancel-study")) == (50, "Cancel")


@pytest.mark.slow
def test_a_study_waits_while_another_is_running_and_keeps_its_draws(own):
    tab = finished(own()).edit(("draws", "4"))
    before = tab[CHAIN]["data"]["carry"]
    with TRAFFIC.optional("study"):
        assert tab.run_once(GRAPH)
    assert tab[CHAIN]["data"]["carry"] == before


def test_a_faulty_setting_leaves_the_plot_and_its_draws_but_gives_no_table(own, shortest_slices):
    tab = finished(own())
    figure = tab[GRAPH]["figure"]
    tab.edit(("values1", "far")).run(GRAPH)
    assert (tab["studies"]["data-stage"], tab[GRAPH]["figure"]) == ("refused", figure)
    assert "data" not in tab.click("save-study", "study-download")
    assert "needs correcting" in tab.text("notice-brief")
    assert not tab.edit(("values1", VARY["power"])).run_once(GRAPH)
    assert (tab.text("field-values1-error"), tab.text("study-problem")) == ("", "")


@pytest.mark.parametrize("damage", [{"draws": {"draws": 1}}, {"draws": "text"}, {"choices": 7}])
def test_damaged_progress_starts_the_study_again(own, damage):
    tab = finished(own())
    before = table(tab)
    tab[CHAIN]["data"]["carry"] |= damage
    assert_frame_equal(table(finished(tab)), before, check_exact=True)


@pytest.mark.slow
def test_a_gallery_plot_ignores_explore_and_obeys_its_switches(studies):
    tab = finished(studies(plot="baselines-ideal", draws=2, signalling="complex", local_search="true"))
    plot = GALLERY["baselines-ideal"]
    expected = sweep(plot.scenario("complex"), plot.vary, [*plot.paper_methods, "local-search"], 2)
    assert_frame_equal(table(tab), expected, check_exact=True)


def test_a_study_can_start_from_a_gallery_plot(own):
    tab = finished(own(vary={"line.relays": "3"}, start="lengths-gaussian"))
    start = Scenario.from_dict({"constellation": "gaussian", "signalling": "real"})
    assert_frame_equal(table(tab), sweep(start, {"line.relays": [3]}, "uniform", 3))


def test_a_rate_fit_comes_whole_and_follows_the_signalling(studies):
    tab = studies(plot="fit-gaussian")
    assert not tab.run_once(GRAPH)
    assert "The fit agrees with the exact curves." in verdicts(tab)
    assert "per real dimension" in y_title(tab)
    real = table(tab)["exact"].max()
    tab.edit(("signalling", "complex")).run(GRAPH)
    assert table(tab)["exact"].max() == pytest.approx(2 * real, rel=0.02)


@pytest.mark.slow
def test_the_verdicts_follow_the_curves_on_view(studies):
    tab = finished(studies(plot="infinite-length", draws=2))
    assert set(verdicts(tab).values()) == {"Too few draws to tell"}
    finished(tab.edit(("draws", "20")))
    assert list(verdicts(tab).values()) == ["Holds"] * 3

    # Rows alternate between Gaussian input and 16-QAM, so this makes the two change places.
    draws = tab[CHAIN]["data"]["carry"]["draws"]
    for name in ("sums", "squares", "non_zero", "group_sums"):
        draws[name] = [draws[name][row ^ 1] for row in range(len(draws[name]))]
    swapped = verdicts(finished(tab))
    assert swapped["Gaussian input beats 16-QAM."] == "Does not hold"
    assert swapped["More relays carry more."] == "Holds"


@pytest.mark.slow
def test_the_study_beyond_the_paper_has_claims_of_its_own_and_no_switches(studies):
    tab = finished(studies(plot="real-code", draws=2))
    assert set(table(tab)["method"]) == {"paper-model", "leakage-model", "real-code"}
    assert (tab.text("claims-title"), len(verdicts(tab))) == ("What we expect", 2)
    assert [tab[name]["hidden"] for name in ("study-signalling", "study-of-figure")] == [True, True]
    assert "different measures" in tab.text("study-reading")


@pytest.mark.parametrize(
    ("on_explore", "choices", "unit"),
    [("complex", {"start": "finite-length"}, "per real dimension"), ("complex", {}, "per complex symbol")],
)
def test_signalling_is_explained_once_and_the_axis_has_its_unit(own, on_explore, choices, unit):
    tab = finished(own({**NODES, "signalling": on_explore}, {"power": "1"}, **choices))
    assert y_title(tab).endswith(unit)
    assert "twice" in tab.text("field-signalling-hint")
    assert "twice" not in str(tab[GRAPH]["figure"])
    assert tab["study-signalling"]["hidden"] == ("start" not in choices)


def test_zero_rates_and_explicit_gains_are_explained(own):
    tab = finished(own({"gains": {"alice_relay": [[2]], "relay_bob": [[1]]}}, {"power": "0"}))
    assert "no fading" in tab.text("study-notices")
    assert "Every rate is zero" in tab.text("study-notices")
    assert tab["study-claims"]["hidden"]


def test_a_doubtful_band_is_named_in_the_pages_words(own):
    tab = finished(own({"channels": 2}, {"eve.distance": "0.1, 5", "constellation": "qpsk"}))
    assert "(the first at Eve's least distance = 0.1, Constellation = QPSK)" in tab.text("study-notices")


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"draws": 10_001}, "field-draws", "from 2 to 10,000"),
        ({"draws": 1}, "field-draws", "Fading draws must be a whole number from 2 to 10,000"),
        ({"vary": {"power": "1:401:1"}}, "field-values1", "up to 400"),
        ({"vary": {"power": "1", "snr_db": "1:49:1"}}, "field-values2", "49 curves"),
        ({"vary": {"power": "1:20000:1"}}, "field-values1", "up to 400"),
        ({"vary": {"channels": "5000"}}, "field-values1", "from 1 to 256"),
        ({"vary": {"channels": "8, 257"}}, "field-values1", "from 1 to 256"),
        ({"scenario": {}, "vary": {"line.relays": "17"}}, "field-values1", "from 1 to 16"),
        ({"scenario": {"line": {"relays": 16}}, "vary": {"channels": "256"}}, "study-methods", "too large"),
        ({"vary": {"power": "<b>"}}, "field-values1", "Both budgets must be a number"),
        ({"field2": "power"}, "field-values2", "varied twice"),
        ({"uniform": "false"}, "study-methods", "at least one"),
    ],
)
def test_the_server_enforces_the_pages_limits(own, changes, place, words):
    tab = own(**changes)
    assert words in tab.text(f"{place}-error")
    assert not tab.run_once(GRAPH)
    assert (tab["studies"]["data-stage"], tab[GRAPH]["figure"]["data"]) == ("refused", [])


@pytest.mark.parametrize(
    "edit", [("plot", "figure-1"), ("field7", "power"), ("field1", ["power"]), ("values1", "1," * 6000)]
)
def test_an_edit_that_no_control_makes_changes_nothing(own, edit):
    tab = own()
    before = tab["state"]["data"]
    assert list(tab.edit(edit).refusals) == [edit[0]]
    assert tab["state"]["data"] == before


@pytest.mark.slow
@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(
    st.sampled_from([{"channels": 2}, NODES, {"nodes": {}, "eve": {"csi": "full"}, "channels": 2}]),
    st.dictionaries(
        st.sampled_from(list(FIELDS)[:44]),
        st.lists(st.sampled_from(EDGES), min_size=1, max_size=2).map(",".join),
        min_size=1,
        max_size=2,
    ),
    st.sampled_from(["true", "false"]),
)
def test_values_at_the_edges_give_rates_or_a_message(own, scenario, vary, switched):
    tab = own(scenario, vary, log=switched, relative=switched)
    tab.run(GRAPH)
    if tab["studies"]["data-stage"] == "refused":
        assert tab.text("field-values1-error") or tab.text("field-values2-error")
    else:
        assert table(tab)["mean"].between(0, 1e4).all()


def offered(tab):
    return {option["value"] for option in tab["field-field1"]["options"]}


def test_only_fields_that_matter_are_offered(own):
    tab = own().edit(("field2", "none"), ("field1", "nodes.relays"))
    assert (tab["field-values1"]["value"], tab["study-values-2"]["hidden"]) == ("1:2:1", True)
    assert {"nodes.relays.2.x", "eve.distance", "eve.antennas", "leakage"} <= offered(tab)
    assert not {"nodes.relays.3.x", "line.relays", "eve.position.x", "radio.power_dbm"} & offered(tab)
    tab.edit(("start", "relay-position"))
    assert "line.ratio" in offered(tab)
    assert "nodes.relays" not in offered(tab)
    assert tab["field-field1"]["value"] == "eve.distance"


def test_a_radios_fields_are_offered_with_their_units_and_give_the_sweeps_table(own):
    scenario = OFFICE.with_changes({"channels": 4})
    tab = own(scenario, {}).edit(("field1", "radio.power_dbm"))
    assert "power" not in offered(tab)
    assert tab.text("field-values1-hint").startswith("Unit: dBm.")
    expected = sweep(scenario, {"radio.power_dbm": FIELDS["radio.power_dbm"].examples}, "uniform", 3)
    assert_frame_equal(table(finished(tab)), expected, check_dtype=False)
    assert "b/s/Hz" in y_title(tab)


def test_the_address_holds_only_what_was_changed_and_reopens_it(studies, open_tab):
    tab = studies()
    assert tab.page_update["fragment"] == ""
    tab.edit(("plot", "baselines-ideal"), ("local_search", True), ("make-own", None), ("values2", "2, 3"))
    assert "values2=2%2C+3" in tab.page_update["fragment"]
    assert "local-search=true" in tab.page_update["fragment"]
    again = open_tab("/studies", tab.page_update["query"], tab.page_update["fragment"])
    assert again["state"]["data"] == tab["state"]["data"]
