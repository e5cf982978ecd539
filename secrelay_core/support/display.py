"""Showing an object as a short table in a notebook."""

import html

_LONGEST_TEXT = 80  # characters
_LEFT = 'style="text-align: left"'


def short_text(text: str) -> str:
    """The start of a user's text, with a dot for each character that cannot be printed."""
    line = "".join(letter if letter.isprintable() else "." for letter in text[:_LONGEST_TEXT])
    return f"{line}…" if len(text) > _LONGEST_TEXT else line


class ShownAsTable:
    """A base for objects that IPython displays as a table of labels and values."""

    def _table_rows(self) -> dict[str, str]:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        # Jupyter reads TeX between dollar signs, unless an element separates them.
        rows = (
            f"<tr><th {_LEFT}>{html.escape(label)}</th><td {_LEFT}>"
            f"{html.escape(value).replace('$', '<span>$</span>')}</td></tr>"
            for label, value in self._table_rows().items()
        )
        return f"<table>{''.join(rows)}</table>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """The table as plain text too, for a terminal."""
        rows = self._table_rows()
        width = max(map(len, rows))
        lines = (f"{label:<{width}}  {value}" for label, value in rows.items())
        return {"text/plain": "\n".join(lines)}
