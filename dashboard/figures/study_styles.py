"""Telling a study's curves apart. Colour, dash and marker each stand for a field, so legends stay short."""

from typing import Any, TypeAlias

from dashboard.figures.study_labels import label
from dashboard.figures.theme import series_colour
from secrelay_core.studies.study import Study

Row: TypeAlias = dict[str, Any]
#: The number of the colour, then of the dash and marker if they mean anything.
Style: TypeAlias = tuple[int, ...]

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
#: The marker of an upper limit. No curve has it.
LIMIT_SYMBOL = "triangle-down-open"
_MARKERS = ("circle", "diamond-open", "square", "triangle-up-open", "x", "star-open", "cross")


def _look(colour: str, dash: int, marker: int) -> dict[str, Any]:
    symbol = _MARKERS[marker % len(_MARKERS)]
    return {
        "line": {"color": colour, "width": 2, "dash": _DASHES[dash % len(_DASHES)]},
        "marker": {"color": colour, "size": 6, "symbol": symbol, "line": {"color": colour, "width": 1}},
    }


def look_of(style: Style) -> dict[str, Any]:
    """A trace's line and marker. ``meta`` lets a manuscript's figure tell the curves apart in its own way."""
    return _look(series_colour(style[0]), style[1] if len(style) > 1 else 0, style[-1]) | {
        "meta": list(style)
    }


class Styles:
    """Gives out styles as rows are seen. ``names`` are the columns that differ between curves."""

    def __init__(self, study: Study) -> None:
        self.study = study
        counts = {name: len(study.values_of(name)) for name in study.fields[1:]}
        counts["method"] = len(study.methods)
        several = [name for name, count in counts.items() if count > 1] or ["method"]
        self.names = sorted(several, key=lambda name: counts[name] <= len(_DASHES))
        coloured = max(1, len(self.names) - 2)
        self.groups = [self.names[:coloured], *([name] for name in self.names[coloured:])]
        self.seen: list[list[str]] = [[] for _ in self.groups]

    def of(self, row: Row) -> Style:
        """The style of the curve that a row lies on."""
        labels = [", ".join(label(self.study, name, row[name]) for name in group) for group in self.groups]
        for text, seen in zip(labels, self.seen, strict=True):
            if text not in seen:
                seen.append(text)
        return tuple(seen.index(text) for text, seen in zip(labels, self.seen, strict=True))

    def legend(self) -> list[dict[str, Any]]:
        """Traces with no points, one for each colour, dash and marker that has been given out."""
        entries = []
        for level, seen in enumerate(self.seen):
            mode = "markers" if level == 2 else "lines+markers" if seen is self.seen[-1] else "lines"
            for index, text in enumerate(seen):
                look = _look("@ink" if level else series_colour(index), index if level == 1 else 0, index)
                meta = [index if each == level else None for each in range(len(self.seen))]
                entries.append({"x": [None], "y": [None], "name": text, "mode": mode, "meta": meta, **look})
        return entries
