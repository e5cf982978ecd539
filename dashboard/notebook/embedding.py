"""The live dashboard inside a notebook. One server runs in the notebook's process, for this machine only."""

import functools
import html
import os
import threading
from dataclasses import dataclass
from urllib.parse import quote

from dashboard.state.address import query_in_this_process
from dashboard.state.own_methods import PageMethod, offer
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.allocation.methods import MethodChoice
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.allocation.size import method_for_size
from secrelay_core.model.scenario import require_scenario
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number, validated

_HEIGHT = Range(100, 10_000)  # pixels


@dataclass(frozen=True)
class Embedded:
    """A page of the dashboard, which a notebook displays in a frame. ``url`` also opens in a tab."""

    url: str
    height: int

    def _repr_html_(self) -> str:
        url = html.escape(self.url)
        frame = f'title="SecRelay" width="100%" height="{self.height}" style="border: 0" allow="fullscreen"'
        return f'<a href="{url}" target="_blank">Open in a tab</a><iframe src="{url}" {frame}></iframe>'


@functools.cache
def _server_address() -> str:
    """Start the server, once. On JupyterHub the browser reaches it through jupyter-server-proxy."""
    from dashboard.app import create_app
    from dashboard.server.listening import listen, own_address
    from dashboard.server.prefix import served_under
    from dashboard.server.web_server import connection_limit, web_server
    from dashboard.warm_up import run_every_method

    run_every_method()
    listener = listen("127.0.0.1", 0)
    host, port = listener.getsockname()[:2]
    hub = os.environ.get("JUPYTERHUB_SERVICE_PREFIX")
    prefix = quote(f"{hub.rstrip('/')}/proxy/{port}/", safe="/@+%") if hub else "/"
    server = web_server(served_under(prefix, create_app(prefix).server), listener, connection_limit())
    threading.Thread(target=server.run, name="SecRelay", daemon=True).start()
    return prefix if hub else own_address(host, port)


def explore(
    scenario: Scenario | None = None, method: MethodChoice | None = None, height: int = 860
) -> Embedded:
    """Open the live dashboard on a scenario, inside the notebook. It runs until the kernel stops.

    Args:
        scenario: What Explore opens on. Changes made on the page do not alter it.
        method: A method's name, or a function of your own, which then appears in the menus. Call this again
            after you change the function.
        height: The frame's height in pixels.

    Returns:
        An object that the notebook displays if it is a cell's last line. Its ``url`` opens in any tab.

    Raises:
        InputError: An argument is not valid, or the scenario is too large for the pages.
    """
    scenario = OPENING if scenario is None else scenario
    require_scenario(scenario)
    pixels = int(to_number(height, _HEIGHT, "height"))
    name = offer(PageMethod(OwnMethod.of(method))) if callable(method) else method
    state = validated(AppState, {"scenario": scenario, "method": name or method_for_size(scenario)[0]})
    return Embedded(f"{_server_address()}?{query_in_this_process(state)}", pixels)
