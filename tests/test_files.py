import os
import stat

import pytest

from vine.errors import InputError
from vine.files import write_atomically


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def disk_full(_descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "study", b"old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "study", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize("target", ["missing/file", "."])
def test_a_place_that_takes_no_file_is_named(tmp_path, target):
    with pytest.raises(InputError, match="cannot be written"):
        write_atomically(tmp_path / target, b"")


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither these modes nor free links.")
def test_a_private_file_stays_private_and_a_link_stays_a_link(tmp_path):
    (tmp_path / "file").touch(0o600)
    (tmp_path / "link").symlink_to("file")
    write_atomically(tmp_path / "link", b"new")
    assert (tmp_path / "file").read_bytes() == b"new"
    assert stat.S_IMODE((tmp_path / "file").stat().st_mode) == 0o600
