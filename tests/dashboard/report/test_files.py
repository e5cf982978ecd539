import base64
import functools
import io
import json
import re
import zipfile

import lxml.html
import openpyxl
import pytest
from PIL import Image
from pptx import Presentation

from dashboard.cli import main
from dashboard.report.files import report_file
from secrelay_core import Scenario, plan, solve, write_scenario
from secrelay_core.files.scenario_file import parse_scenario
from secrelay_core.planning.sentences import figure_sentence

MARKUP = "</script><b>&amp; {{ 7 * 7 }} '\""


def slide_texts(deck):
    return [
        [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame] for slide in deck.slides
    ]


@pytest.mark.slow
def test_the_page_needs_nothing_else_and_has_its_parts_in_order(room, entry):
    file = report_file("html", [entry(room)])
    page = lxml.html.fromstring(file)
    assert len(file) < 2**19
    assert all(address.startswith("data:") for address in page.xpath("//@src | //@href"))
    parts = ["summary", "foundations", "plan", "devices", "channels", "limits", "small-print"]
    assert page.xpath("//main/section/@id") == parts
    assert not page.xpath("//details[@open]")
    assert page.xpath("//@data-node") == ["alice", "bob", "relay-1", "relay-2", "eve"]
    assert float(page.xpath('//*[@id="secrecy-rate"]/@data-value')[0]) == solve(room).rate
    assert parse_scenario(page.find(".//pre").text.encode()) == room
    assert "computed ahead on a grid" in page.get_element_by_id("plan").text_content()


@pytest.mark.slow
def test_the_slides_are_editable_and_have_notes(room, entry):
    deck = Presentation(io.BytesIO(report_file("pptx", [entry(room)])))
    shapes = [shape for slide in deck.slides for shape in slide.shapes]
    assert len(deck.slides) == 7
    assert all(slide.shapes.title.text and slide.notes_slide.notes_text_frame.text for slide in deck.slides)
    assert {"Concrete", "Where Eve may be", "relay-2", "eve"} <= {shape.name for shape in shapes}
    assert all(0 <= shape.left <= deck.slide_width - shape.width for shape in shapes)
    assert all(0 <= shape.top <= deck.slide_height - shape.height for shape in shapes)
    _, first_hop, _ = (shape.chart for shape in shapes if shape.has_chart)
    powers = [
        sum(filter(None, values)) for values in zip(*(each.values for each in first_hop.series), strict=True)
    ]
    assert "power in µW" in " ".join(slide_texts(deck)[5])
    assert powers == pytest.approx([1000 * power for power in solve(room).phase1.power])
    (table,) = (shape.table for shape in shapes if shape.has_table)
    assert [cell.text for cell in table.rows[0].cells][1:3] == ["Place (m)", "Power in use (mW)"]


@pytest.mark.slow
def test_titles_and_names_stay_text(room, entry):
    changes = {"title": f"{MARKUP}\x00\x1b\uffff", "eve.areas.1.name": "\u202eשלום</template>"}
    odd = entry(room.with_changes(changes), MARKUP)
    page = lxml.html.fromstring(report_file("html", [odd, odd]))
    assert page.find(".//h1").text.strip() == page.find(".//title").text.strip() == MARKUP
    assert page.find(".//nav//bdi").text == MARKUP
    assert len(page.xpath("//script")) == len(page.xpath("//template")) == 1
    assert "“ שלום</template>”\u200e" in page.get_element_by_id("summary").text_content()
    deck = Presentation(io.BytesIO(report_file("pptx", [odd, odd])))
    assert deck.slides[0].shapes.title.text.strip() == MARKUP
    assert "“ שלום</template>”\u200e" in " ".join(slide_texts(deck)[0])


@pytest.mark.slow
def test_a_label_is_no_formula_or_link_in_a_charts_workbook(entry):
    labels = {"relay_labels": ["=1+1"], "channel_labels": ["=2+2", "http://example.org"]}
    scenario = Scenario(gains={"alice_relay": [[9, 9]], "relay_bob": [[9, 9]], **labels}, codeword_length=256)
    with zipfile.ZipFile(io.BytesIO(report_file("pptx", [entry(scenario)]))) as file:
        books = [io.BytesIO(file.read(name)) for name in file.namelist() if name.endswith(".xlsx")]
    cells = [cell for book in books for row in openpyxl.load_workbook(book).active for cell in row]
    assert " =2+2" in [cell.value for cell in cells]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


@pytest.mark.slow
def test_the_command_compares_files_and_holds_a_shared_floor_plan_once(room, tmp_path):
    Image.new("LA", (30, 20), (90, 200)).save(image := io.BytesIO(), "PNG")
    address = f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"
    scenario = room.with_changes({"site.picture": {"corners": [[0, 0], [12, 8]], "image": address}})
    write_scenario(scenario, tmp_path / "room.json")
    write_scenario(scenario.with_changes({"eve.antennas": 2}), tmp_path / "keener.json")
    command = ["report", str(tmp_path / "room.json"), "--compare", str(tmp_path / "keener.json"), "--out"]
    assert main([*command, str(tmp_path / "a.HTML")]) == main([*command, str(tmp_path / "a.pptx")]) == 0
    text = (tmp_path / "a.HTML").read_text("utf-8")
    assert (text.count(address), text.count('<use href="#floor-plan-0"')) == (1, 2)
    assert lxml.html.fromstring(text).xpath("//nav//bdi/text()") == ["As it is", "keener"]
    compared = slide_texts(Presentation(tmp_path / "a.pptx"))[-2]
    assert compared[0] == "The designs side by side"
    assert any("with 2 antennas" in text for text in compared)


@pytest.mark.slow
def test_the_command_opens_with_the_planned_design(tmp_path, monkeypatch):
    small_plan = functools.partial(plan, most_relays=1, most_jammers=0)
    monkeypatch.setattr("dashboard.cli.commands.report.plan", small_plan)
    field = Scenario(radio={}, nodes={"bob": [60, 0]}, eve={"distance": 200}, channels=4, codeword_length=128)
    write_scenario(field, tmp_path / "field.json")
    out = tmp_path / "a.html"
    assert main(["report", str(tmp_path / "field.json"), "--target-mbps", "0.1", "--out", str(out)]) == 0
    page, found = lxml.html.fromstring(out.read_bytes()), small_plan(field, 0.1)
    assert page.xpath("//nav//bdi/text()") == ["Planned", "As it is"]
    assert figure_sentence(found) in page.get_element_by_id("summary").text_content()
    assert page.xpath('//*[@id="purchases"]//dt/text()')[:2] == ["No relay", "1 relay (the plan)"]
    assert Scenario.from_dict(json.loads(page.find(".//main//pre").text)) == found.scenario


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--out", "a.pdf"], "--out: must end in .html or .pptx"),
        (["--out", "missing/a.html"], "--out: the folder .* does not exist"),
        (["--out", "a.html", "--share", "0.9"], "--share: applies only together with --target-mbps"),
        (["--out", "a.html", "--target-mbps", "1"], "radio: is needed to plan"),
        (["--out", "a.html", "--set", "radio={}", "--target-mbps", "x"], "--target-mbps: must be"),
        (["--out", "a.html", "--method", "best"], "method: "),
        (["--out", "a.html", *["--compare", "b.json"] * 4], "--compare: takes up to 3"),
        (["--out", "a.html", "--compare", "b.json"], "b.json"),
    ],
)
def test_the_command_names_what_is_wrong_and_writes_nothing(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["report", *arguments]) != 0
    assert re.search(cause, capsys.readouterr().err)
    assert not list(tmp_path.iterdir())
