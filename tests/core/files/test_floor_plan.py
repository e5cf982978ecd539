import base64
import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageDraw

from secrelay_core import InputError
from secrelay_core.files import floor_plan
from secrelay_core.files.floor_plan import read_floor_plan


def saved(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def marked(mode, paper, ink):
    """A plan whose top left quarter is inked."""
    picture = Image.new(mode, (200, 100), paper)
    ImageDraw.Draw(picture).rectangle((0, 0, 99, 49), fill=ink)
    return picture


def inked_quarters(plan):
    picture = Image.open(io.BytesIO(base64.b64decode(plan.image.partition(",")[2]))).convert("L")
    assert picture.size == (plan.width, plan.height)
    return (np.asarray(picture.resize((2, 2), Image.Resampling.BOX)) < 160).ravel().tolist()


@pytest.mark.parametrize(
    ("picture", "kind"),
    [
        (marked("RGB", "white", "black"), "JPEG"),
        (marked("CMYK", (0, 0, 0, 0), (0, 0, 0, 255)), "JPEG"),
        (marked("1", 1, 0), "PNG"),
        (marked("I;16", 65535, 20000), "PNG"),
        (marked("RGBA", (0, 0, 0, 0), "black"), "PNG"),
        (marked("RGBA", (0, 0, 0, 0), "white"), "PNG"),
        (marked("RGB", "white", "black"), "PDF"),
    ],
    ids=["jpeg", "cmyk", "1 bit", "16 bits", "transparent", "white ink", "pdf"],
)
def test_a_plan_arrives_as_dark_ink_on_light_paper(picture, kind):
    plan = read_floor_plan(saved(picture, kind))
    assert inked_quarters(plan) == [True, False, False, False]
    assert (plan.width / plan.height, plan.pages) == (2, 1)


def test_a_photograph_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was held on its side
    plan = read_floor_plan(saved(marked("RGB", "white", "black"), "JPEG", exif=exif))
    assert (plan.width, plan.height, inked_quarters(plan)) == (100, 200, [False, True, False, False])


def test_a_page_of_a_pdf_is_chosen_by_its_number():
    first = marked("RGB", "white", "black")
    file = saved(first, "PDF", save_all=True, append_images=[first.rotate(180)])
    plan = read_floor_plan(file, page=2)
    assert (plan.pages, inked_quarters(plan)) == (2, [False, False, False, True])
    with pytest.raises(InputError, match="has no page 3"):
        read_floor_plan(file, page=3)


def test_a_noisy_scan_is_made_small_enough(monkeypatch):
    monkeypatch.setattr(floor_plan, "MOST_CHARACTERS", 20_000)
    noise = np.random.default_rng(0).integers(0, 256, (200, 400, 3), dtype=np.uint8)
    plan = read_floor_plan(saved(Image.fromarray(noise), "PNG"))
    assert len(plan.image) <= 20_000
    assert plan.width / plan.height == pytest.approx(2, abs=0.02)


@pytest.mark.slow
def test_thirty_megapixels_are_read_and_far_more_are_refused_from_the_header():
    file = saved(Image.new("1", (6000, 5000), 1), "PNG")
    assert read_floor_plan(file).width == floor_plan.LONGEST_SIDE
    header = b"IHDR" + struct.pack(">II", 60_000, 50_000) + file[24:29]
    with pytest.raises(InputError, match="60,000 × 50,000 pixels, and the most is 36 megapixels"):
        read_floor_plan(file[:12] + header + struct.pack(">I", zlib.crc32(header)) + file[33:])


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "PDF"])
def test_a_file_that_is_cut_short_is_refused(kind):
    file = saved(marked("RGB", "white", "black"), kind)
    with pytest.raises(InputError, match="damaged or cut short"):
        read_floor_plan(file[: len(file) // 2])


@pytest.mark.parametrize(("file", "words"), [(b"", "is empty"), (b"<svg/>", "is not a PNG, JPEG or PDF")])
def test_other_files_are_refused(file, words):
    with pytest.raises(InputError, match=words):
        read_floor_plan(file)
