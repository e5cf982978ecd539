"""A request that the server turns away as busy is sent again."""

from tests.browser.explore_page import choose, without_slow_results


def test_an_edit_outlasts_status_503(visit):
    page, turned_away = without_slow_results(visit(outage=True)), []

    def busy_at_first(route):
        if "state.data" in route.request.post_data_json["output"] and len(turned_away) < 2:
            turned_away.append(route.request)
            route.fulfill(status=503, json={"error": {"field": "", "message": "The server is busy."}})
        else:
            route.fallback()

    page.route("**/_dash-update-component*", busy_at_first)
    assert (choose(page, "method", "uniform").method, len(turned_away)) == ("uniform", 2)
    assert not page.is_visible("#notice-warning")
