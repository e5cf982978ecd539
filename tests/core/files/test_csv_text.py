import csv
import io
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from secrelay_core.files.csv_text import to_csv


def test_numbers_keep_every_digit_and_their_sign():
    row = [0.1 + 0.2, np.float64(-1e-300), np.int64(-3), math.inf, None, math.nan]
    assert to_csv("abcdef", [row]) == "a,b,c,d,e,f\n0.30000000000000004,-1e-300,-3,inf,,\n"


@pytest.mark.parametrize("text", ["plain", "gale-shapley", 'a "quoted", two-line\ntitle', "θ = 1"])
def test_ordinary_text_is_unchanged(text):
    assert list(csv.reader(io.StringIO(to_csv([text], [[text]])))) == [[text], [text]]


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.text('=+-@;,\t\r\n" a1', max_size=8), st.sampled_from(",;\t"))
def test_no_cell_is_a_formula_whichever_separator_opens_the_file(text, separator):
    rows = csv.reader(io.StringIO(to_csv([text, text], [[1, text]])), delimiter=separator)
    assert not any(cell.lstrip(" ").startswith(tuple("=+-@")) for row in rows for cell in row)
