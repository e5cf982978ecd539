"""What a user does on Explore, and what they read there."""

import re
from urllib.parse import urlsplit

from benchmarks.waiting import at_rest
from dashboard.state.address import from_query, to_query
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState

GRAPHS = ("#power-graph", "#matching-graph", "#rate-graph")


def path_to(scenario=OPENING, **fields):
    return f"?{to_query(AppState(scenario=scenario, **fields))}"


def settle(page):
    """Wait until every figure is exact, and return the state that the address holds."""
    at_rest(page)
    return from_query(urlsplit(page.url).query)


def never_answer(page, output):
    """Leave the callback with this output waiting."""

    def sort(route):
        if output not in route.request.post_data_json["output"]:
            route.continue_()

    page.route("**/_dash-update-component*", sort)


def without_slow_results(page):
    """Answer "no change" for the curve, the comparison and the proof, in a test that reads none of them."""

    def sort(route):
        if re.search("(curve|comparison|proof)-progress", route.request.post_data_json["output"]):
            route.fulfill(status=204)
        else:
            route.continue_()

    page.route("**/_dash-update-component*", sort)
    return page


def headline(page):
    return float(page.get_attribute("#secrecy-rate", "data-value"))


def centre(page, node):
    box = page.locator(f'[data-node="{node}"] .halo').bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def grab_and_move(page, node, right, down, steps=6):
    """Leaves the button down, and returns where the pointer is."""
    x, y = centre(page, node)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=steps)
    return x + right, y + down


def drag(page, node, right, down):
    grab_and_move(page, node, right, down)
    page.mouse.up()
    return settle(page)


def press(page, action, value=""):
    page.click(f'[data-action="{action}"]' + (f'[value="{value}"]' if value else "") + ":visible")


def type_in(page, name, text):
    page.fill(f'input[type="text"][name="{name}"]', text)
    page.keyboard.press("Enter")
    return settle(page)


def choose(page, name, value):
    page.select_option(f'select[name="{name}"]', value)
    return settle(page)


def touching_ticks(page):
    """The labels on graphs' x-axes that come within two pixels of the next."""
    return page.evaluate("""() => [...document.querySelectorAll(".xtick")].filter((tick) => {
        const [own, next] = [tick, tick.nextElementSibling].map((each) => each?.getBoundingClientRect());
        return own.width && next && next.left > own.left && next.left - own.right < 2;
    }).map((tick) => tick.textContent)""")
