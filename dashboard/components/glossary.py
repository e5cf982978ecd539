"""The glossary, and terms that explain themselves on hover, focus or tap."""

import re
import tomllib
from pathlib import Path

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, icon_of

GLOSSARY: dict[str, str] = tomllib.loads(Path(__file__).with_name("glossary.toml").read_text("utf-8"))

# Words that lead to an entry of another name. Alice, Bob and the commonest words are left unmarked.
_SYNONYMS = {"eavesdropper": "Alice, Bob and Eve", "hop": "Hop and phase", "optimum": "Optimum and bound"}
_ENTRIES = {
    name.lower(): name for name in GLOSSARY if name not in ("Alice, Bob and Eve", "Channel")
} | _SYNONYMS
_WORDS = re.compile(
    rf"(?<![\w/-])({'|'.join(map(re.escape, sorted(_ENTRIES, key=len, reverse=True)))})s?(?![\w/-])",
    re.IGNORECASE,
)


def _tooltip(entry: str, target: str) -> dbc.Tooltip:
    return dbc.Tooltip([html.B(f"{entry}. "), GLOSSARY[entry]], target=target, placement="bottom", fade=False)


def _id(entry: str, place: str) -> str:
    return f"{place}-term-{list(GLOSSARY).index(entry)}"


def term(text: str, place: str, entry: str | None = None) -> list[Component]:
    """Show ``text`` with its glossary entry as a tooltip. ``place`` keeps the ids on one page apart."""
    entry = entry or _ENTRIES[text.lower()]
    own_id = _id(entry, place)
    return [html.Span(text, id=own_id, className="term", tabIndex=0), _tooltip(entry, own_id)]


def help_button(entry: str, place: str) -> list[Component]:
    """A question mark that shows a glossary entry, for labels that cannot carry the tooltip themselves."""
    own_id, label = _id(entry, place), attributes(aria_label=f"What “{entry}” means")
    mark = html.Span(
        icon_of("bi-question-circle"), id=own_id, className="help", role="img", tabIndex=0, **label
    )
    return [mark, _tooltip(entry, own_id)]


def with_terms(text: str, place: str) -> list[Component | str]:
    """A text in which the first use of each word of the glossary explains itself."""
    parts: list[Component | str] = []
    marked, position = set(), 0
    for found in _WORDS.finditer(text):
        entry = _ENTRIES.get(found[1].lower())
        if entry and entry not in marked:
            parts += [text[position : found.start()], *term(found[0], place, entry)]
            marked.add(entry)
            position = found.end()
    return [*parts, text[position:]]


def glossary_list() -> html.Dl:
    """The whole glossary, as a list of terms and their meanings."""
    entries = [html.Div([html.Dt(name), html.Dd(meaning)]) for name, meaning in GLOSSARY.items()]
    return html.Dl(entries, className="glossary")
