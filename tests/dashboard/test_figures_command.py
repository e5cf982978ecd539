import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from dashboard.cli import main
from secrelay_core.studies.gallery import GALLERY
from secrelay_core.studies.sweep import sweep


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "signalling", "methods"),
    [
        ([], "real", ["gale-shapley"]),
        (["--signalling", "complex", "--local-search"], "complex", ["gale-shapley", "local-search"]),
    ],
)
def test_ten_tables_and_a_page_are_written(tmp_path, capsys, flags, signalling, methods):
    folder = tmp_path / "new" / "folder"
    assert main(["figures", "--out", str(folder), "--draws", "1", *flags]) == 0
    out, err = capsys.readouterr()
    assert sorted(out.splitlines()) == sorted(map(str, folder.iterdir()))
    assert len(list(folder.glob("figure-*.csv"))) == 10
    assert "100%" in err
    plot = GALLERY["finite-length"]
    expected = sweep(plot.scenario(signalling), plot.vary, methods, 1)
    assert_frame_equal(pd.read_csv(folder / "figure-07-finite-length.csv"), expected, check_exact=True)
    capacities = pd.read_csv(folder / "figure-03-fit-capacity.csv").groupby("constellation")["exact"].max()
    assert capacities.to_dict() == pytest.approx({"qpsk": 2, "16qam": 4, "64qam": 6})
    page = (folder / "index.html").read_text(encoding="utf-8")
    page, beyond = page.split("Beyond the paper")
    assert "different measures" in beyond and "complex signalling" in beyond
    assert len(pd.read_csv(folder / "study-real-code.csv")) == 3 * 7
    assert (page.count(f"{signalling} signalling</span>"), page.count("d<sub>E</sub> = 10")) == (9, 1)


@pytest.mark.parametrize(
    ("flags", "words"),
    [(["--draws", "0"], "draws"), (["--signalling", "both"], "real"), (["--out", "taken"], "is a file")],
)
def test_bad_input_writes_nothing(tmp_path, monkeypatch, capsys, flags, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").write_text("mine")
    assert main(["figures", *flags]) == 2
    assert words in capsys.readouterr().err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("taken", "mine")]


def test_an_interrupted_run_leaves_the_earlier_files(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    (tmp_path / "index.html").write_text("earlier")
    monkeypatch.setattr("secrelay_core.studies.batches.solve_batch", interrupt)
    assert main(["figures", "--out", str(tmp_path)]) == 130
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]
