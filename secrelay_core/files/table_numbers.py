"""Numbers as tables spell them, with a decimal point or a decimal comma."""

import math
import re

from secrelay_core.support.errors import InputError, quoted

_PLAIN = re.compile(r"[+-]?(?:\d++(?:([.,])\d*+)?|([.,])\d++)(?:e[+-]?\d++)?", re.ASCII)
# Grouped thousands that leave no doubt: 1,234.5 and 1.234,5 and 1 234 and 1,234,567.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*+(?:(?!\1)[.,]\d++)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_UNSIGNED = r"(?:[\d.,]++(?:e[+-]?\d++)?|nan)"
# As MATLAB, Python, Excel and Julia write them: 1-2i, (1-2j), 1+-2j, 1+i, 2i and 1 - 2im.
_COMPLEX = re.compile(
    rf"\(? ?(?:([+-]?{_UNSIGNED}) ?(?=[+-])|(?=[+-]?\.?\d|nan))(\+?-|\+?) ?({_UNSIGNED})?\*?(?:i|j|im) ?\)?",
    re.ASCII,
)
_WORDS = {
    **dict.fromkeys(("-inf", "-infinity", "-∞"), -math.inf),
    **dict.fromkeys(("inf", "+inf", "infinity", "∞"), math.inf),
    **dict.fromkeys(("nan", "-nan", "na", "n/a", "#n/a"), math.nan),
}
_MARK_NAMES = {".": "point", ",": "comma"}


class NumberReader:
    """Reads the numbers of one table, and makes sure that they agree on the decimal mark.

    ``1,234`` may be a thousand times ``1.234``. It is taken as a decimal, and :meth:`confirm` refuses the
    table unless another number, or the separator, bears that out.
    """

    def __init__(self, separator: str) -> None:
        self._usual_mark = "," if separator == ";" else "."
        self._first_use: dict[str, tuple[int, str]] = {}
        self._certain = False

    def read(self, cell: str, row: int) -> complex | None:
        """A cell's number, which is a float unless it is written as complex, or None if it holds none."""
        text = (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).lower().removeprefix("'")
        if (real := self._real(text, cell, row)) is not None or not (parts := _COMPLEX.fullmatch(text)):
            return real
        real, imaginary = self._real(parts[1] or "0", cell, row), self._real(parts[3] or "1", cell, row)
        if real is None or imaginary is None:
            return None
        return complex(real, -imaginary if "-" in parts[2] else imaginary)

    def _real(self, text: str, cell: str, row: int) -> float | None:
        if not (plain := _PLAIN.fullmatch(text)) and (grouped := _GROUPED.fullmatch(text)):
            text = text.replace(grouped[1], "")
            plain = _PLAIN.fullmatch(text)
        if not plain:
            return _WORDS.get(text)
        if mark := plain[1] or plain[2]:
            self._first_use.setdefault(mark, (row, cell))
            self._certain = self._certain or not _EITHER_WAY.fullmatch(text)
        return float(text.replace(",", "."))

    def confirm(self) -> None:
        """Refuse the table if its numbers could mean something else."""
        uses = [
            f"row {row} has a {_MARK_NAMES[mark]} in {quoted(cell)}"
            for mark, (row, cell) in self._first_use.items()
        ]
        remedy = "Use one decimal mark throughout, and no separator for thousands."
        if len(uses) > 1:
            raise InputError(f"{uses[0]}, but {uses[1]}. {remedy}")
        if uses and not self._certain and self._usual_mark not in self._first_use:
            remedy = f"Write decimals with a {_MARK_NAMES[self._usual_mark]}, and thousands without a mark."
            raise InputError(f"{uses[0]}, which may mark decimals or thousands. {remedy}")
