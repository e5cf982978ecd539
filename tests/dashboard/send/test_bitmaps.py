import base64
import io

import numpy as np
import pytest
from PIL import Image

from dashboard.figures.bitmaps import picture_address
from dashboard.state.secret import Secret
from dashboard.state.secret_picture import HEIGHT, PICTURE_BYTES, WIDTH, words_picture
from secrelay_core import InputError


def dots(picture):
    return np.unpackbits(np.frombuffer(picture, np.uint8)).reshape(HEIGHT, WIDTH)


@pytest.mark.parametrize("words", ["I", "Meet me at noon", "@" * 60, "W" * 60, "a b " * 15, "<b>&amp;</b>"])
def test_words_are_drawn_whole_centred_and_large(words):
    rows, columns = np.nonzero(dots(Secret(words=words).message))
    left, right, top, bottom = columns.min(), WIDTH - 1 - columns.max(), rows.min(), HEIGHT - 1 - rows.max()
    assert min(left, right, top, bottom) >= 5
    assert abs(left - right) <= 6
    assert abs(top - bottom) <= 3
    assert min(left + right, top + bottom) < 40


def test_every_ascii_character_has_a_shape_of_its_own():
    assert len({words_picture(f"x{chr(code)}x") for code in range(33, 127)}) == 94


def test_an_accent_typed_separately_and_extra_spaces_change_nothing():
    assert Secret(words=" cafe\u0301 \n au\tlait").words == "café au lait"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a\x07", r"\(U\+0007\)"),
        ("\ud800", r"\(U\+D800\)"),
        (" ", "cannot be empty"),
        ("x" * 61, "has 61 characters"),
        (3, "must be text"),
    ],
    ids=["control", "surrogate", "empty", "long", "number"],
)
def test_words_that_cannot_be_drawn_are_refused_with_the_cause(words, message):
    with pytest.raises(InputError, match=message):
        Secret(words=words)


def test_the_image_has_exactly_the_pictures_dots():
    picture = np.random.default_rng(0).bytes(PICTURE_BYTES)
    image = Image.open(io.BytesIO(base64.b64decode(picture_address(picture).partition(",")[2])))
    assert np.array_equal(np.asarray(image.convert("L")) > 128, dots(picture))
