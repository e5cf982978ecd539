"""A browser tab without the browser: it keeps a page's properties, and runs its callbacks over HTTP."""

import json

from dashboard.components.stores import read_state

ROUTE = "/_dash-update-component"


def key_of(component_id):
    if isinstance(component_id, str):
        return component_id
    return json.dumps(component_id, sort_keys=True, separators=(",", ":"))


def text_of(children):
    """The words of some components, without their tooltips."""
    if isinstance(children, list):
        return "".join(map(text_of, children))
    if isinstance(children, dict):
        return "" if children["type"] == "Tooltip" else text_of(children["props"].get("children"))
    return "" if children is None else str(children)


class Refused(Exception):
    """The server answered with an error, which is the argument."""


class Tab:
    """``Tab(client, "/link", fragment="gain_db=3")`` opens an address. ``tab["id"]`` is a component's props.

    Callbacks run only when :meth:`run` names one of their outputs. Clientside callbacks never do.
    """

    def __init__(self, client, path="/", query="", fragment="", kept=None, **remembered):
        self.client, self.count = client, 0
        self.callbacks = [
            each for each in client.get("/_dash-dependencies").json if not each["clientside_function"]
        ]
        opening = {
            "path": path,
            "query": query,
            "fragment": fragment,
            "kept": kept,
            "base": "http://localhost/",
            **remembered,
        }
        self.props = {"opening": {"data": opening}, "page": {}}
        self.run("page")

    def __getitem__(self, component_id):
        return self.props[key_of(component_id)]

    def return_with(self, query=None):
        """This page opened again from what the tab would keep, with another query if one is given."""
        update, path = self.page_update, self["opening"]["data"]["path"]
        left = {**update["leaving"], "history": self["record"]["data"]["history"]}
        stores = {name: self[name].get("data") for name in left.pop("stores")}
        address = (path, query or update["query"], update["fragment"], update["kept"])
        return Tab(self.client, *address, left=left, stores=stores)

    def text(self, component_id):
        return text_of(self[component_id].get("children"))

    @property
    def state(self):
        return read_state(self["state"]["data"])

    @property
    def page_update(self):
        return self["page-update"]["data"]

    @property
    def rate(self):
        return float(self["secrecy-rate"]["data-value"])

    @property
    def refusals(self):
        """The messages about the last edits, by the name of each edit."""
        return {refusal["name"]: refusal["message"] for refusal in self["record"]["data"]["refusals"]}

    def _collect(self, children):
        for child in children if isinstance(children, list) else [children]:
            if isinstance(child, dict) and "props" in child:
                if "id" in child["props"]:
                    self.props[key_of(child["props"]["id"])] = child["props"]
                self._collect(child["props"].get("children"))

    def set(self, component_id, **props):
        if key_of(component_id) in self.props:
            self[component_id].update(props)
            self._collect(props.get("children"))

    def _resolved(self, component_id, name, valued=True):
        def entry(found):
            own = json.loads(found) if found.startswith("{") else found
            return {"id": own, "property": name} | ({"value": self.props[found].get(name)} if valued else {})

        if '["ALL"]' not in component_id:
            return entry(component_id)
        keys = json.loads(component_id).keys()
        return [
            entry(found) for found in self.props if found.startswith("{") and json.loads(found).keys() == keys
        ]

    def request(self, output, changed=None):
        """The body that Dash would send for the callback with this output, and this input if one is named."""
        for callback in self.callbacks:
            outputs = [part.rsplit(".", 1) for part in callback["output"].strip(".").split("...")]
            inputs = [f"{each['id']}.{each['property']}" for each in callback["inputs"]]
            started = changed is None or changed in inputs or (changed[0] == "{" and inputs[0][0] == "{")
            if started and output in [component_id for component_id, _ in outputs]:
                resolved = [self._resolved(*each, valued=False) for each in outputs]
                return {
                    "output": callback["output"],
                    "outputs": resolved if callback["output"].startswith("..") else resolved[0],
                    "inputs": [self._resolved(each["id"], each["property"]) for each in callback["inputs"]],
                    "state": [self._resolved(each["id"], each["property"]) for each in callback["state"]],
                    "changedPropIds": [changed] if changed else [],
                }
        raise KeyError(output)

    def post(self, route, body):
        response = self.client.post(route, json=body)
        if 400 <= response.status_code < 500:
            raise Refused(response.json["error"])
        assert response.status_code in (200, 204), response.text
        return response.json if response.status_code == 200 else {}

    def run_once(self, output, changed=None):
        """Run a callback, and apply all that it sets. Gives whether it asks for another slice."""
        reply = self.post(ROUTE, self.request(output, changed))
        written, side = reply.get("response", {}), dict(reply.get("sideUpdate", {}))
        memo = side.pop("memo", None)
        for component_id, props in (written | side).items():
            self.set(component_id, **{name.partition("@")[0]: value for name, value in props.items()})
        if "page-update" in written:
            for component_id, props in self.page_update["props"].items():
                self.set(component_id, **props)
        if memo:
            for operation in memo["data"]["operations"]:
                self["memo"]["data"][operation["location"][0]] = operation["params"]["value"]
            self.edit()
        if "requested-edit" in side:
            self.edit(side["requested-edit"]["data"][:2])
        return any(
            props["data"]["more"]
            for name, props in written.items()
            if name.endswith("-progress") and "data" in props
        )

    def run(self, output, changed=None):
        """Run a callback through all its slices. Gives the output's properties."""
        while self.run_once(output, changed):
            changed = None
        return self[output]

    def click(self, button, output):
        """Press a button, and run the callback with this output."""
        self.set(button, n_clicks=self[button].get("n_clicks", 0) + 1)
        return self.run(output, f"{key_of(button)}.n_clicks")

    def edit(self, *edits):
        """Send edits, each a name and a value, in one request."""
        numbered = [[self.count + number, *edit] for number, edit in enumerate(edits, start=1)]
        self.count += len(edits)
        self.set("edits", data=numbered)
        self.run_once("state")
        return self

    def hold(self, name, value):
        """The reply to a held edit."""
        stores = {store: self[store]["data"] for store in ("state", "memo", "look")}
        return self.post("/api/held", {**stores, "edit": [name, value]})
