import pytest

from orthoduck.runtime.files import atomic_write, file_sha256


def test_the_checksum_is_sha256(tmp_path):
    (tmp_path / "text").write_text("abc")
    assert file_sha256(tmp_path / "text").startswith("ba7816bf8f01cfea414140de5dae2223")


def test_a_file_is_replaced_only_at_the_end_and_keeps_its_permissions(tmp_path):
    final = tmp_path / "table.tsv"
    final.write_text("old")
    final.chmod(0o640)
    with atomic_write(final) as draft:
        draft.write_text("new")
        assert final.read_text() == "old"
    assert (final.read_text(), final.stat().st_mode & 0o777) == ("new", 0o640)
    assert list(tmp_path.iterdir()) == [final]


def test_an_interrupted_write_leaves_the_old_file_and_no_draft(tmp_path):
    final = tmp_path / "table.tsv"
    final.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_write(final) as draft:
        draft.write_text("ne")
        raise KeyboardInterrupt
    assert final.read_text() == "old"
    assert list(tmp_path.iterdir()) == [final]
