import os
import stat
from pathlib import Path

import pytest

from secrelay_core.files.atomic import write_atomically

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions, links and pipes")


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("earlier")
    return path


@pytest.mark.parametrize("content", ["θ\n", "θ\n".encode()])
def test_text_is_utf8_with_its_own_line_ends(earlier, content):
    write_atomically(str(earlier), content)
    assert earlier.read_bytes() == b"\xce\xb8\n"
    assert list(earlier.parent.iterdir()) == [earlier]


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_an_interrupted_write_leaves_the_earlier_file_and_no_litter(earlier, monkeypatch, failure):
    def fail(_):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(failure)):
        write_atomically(earlier, "later")
    assert earlier.read_text() == "earlier"
    assert list(earlier.parent.iterdir()) == [earlier]


def test_an_error_names_the_file_that_was_asked_for(tmp_path):
    path = tmp_path / "absent" / "out.csv"
    with pytest.raises(FileNotFoundError) as caught:
        write_atomically(path, "text")
    assert Path(caught.value.filename) == path


@posix_only
def test_links_and_permissions_stay(earlier):
    earlier.chmod(0o640)
    link = earlier.with_name("link.csv")
    link.symlink_to(earlier)
    write_atomically(link, "later")
    assert link.is_symlink()
    assert (earlier.read_text(), stat.S_IMODE(earlier.stat().st_mode)) == ("later", 0o640)


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, "text")
        assert reader.read() == b"text"
    assert pipe.is_fifo()
