import gzip
import os
import subprocess
import threading

import duckdb
import pytest

from orthoduck import OrthoduckError
from orthoduck.exports.destination import output_file
from tests.exports.samples import exported, true_matches
from tests.helpers import assert_one_error, command, invoke, listing, obey_permissions, run


def test_a_failure_leaves_the_earlier_file(tmp_path):
    path = tmp_path / "out.txt"
    path.write_text("earlier")
    with pytest.raises(KeyboardInterrupt), output_file(path) as file:
        file.write("half")
        raise KeyboardInterrupt
    assert (listing(tmp_path), path.read_text()) == (["out.txt"], "earlier")


def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(repeats, tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "link.gz").symlink_to("real")
    repeats.export("paf", tmp_path / "link.gz")
    assert gzip.decompress((tmp_path / "real").read_bytes()).decode() == exported(repeats, "paf")
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("format", ["paf", "parquet"])
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("pair.duckdb", "this is a database"),
        ("pair.duckdb.wal", "this is a database"),
        ("one.fa", "one of the inputs"),
        (".", "this is a folder"),
        ("missing/out", "folder does not exist"),
        ("x" * 300, "cannot be written"),
    ],
    ids=lambda text: text[:20],
)
def test_an_unfit_path_is_refused(repeats, format, name, cause):
    folder = repeats.path.parent
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert_one_error(invoke("export", repeats.path, "-f", format, "-o", folder / name), cause)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_read_only_folder_is_explained(repeats, tmp_path):
    (tmp_path / "locked").mkdir(mode=0o555)
    result = run(
        "export", repeats.path, "-f", "paf", "-o", tmp_path / "locked/out", preexec_fn=obey_permissions
    )
    assert_one_error(result, "locked/out", "cannot be written")


def test_a_named_pipe_is_written_in_place(repeats, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)
    reader.start()
    repeats.export("bed", pipe)
    reader.join(60)
    assert received == [exported(repeats, "bed")]
    assert pipe.is_fifo()


def test_a_reader_may_stop_early(example):
    arguments = command("export", example.path, "-f", "paf")
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"chr")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_parquet_can_be_redirected(repeats, tmp_path):
    with (tmp_path / "out.parquet").open("wb") as file:
        subprocess.run(command("export", repeats.path, "-f", "parquet"), stdout=file, check=True)
    assert len(duckdb.connect().read_parquet(str(tmp_path / "out.parquet"))) == len(true_matches()[0])
    with pytest.raises(OrthoduckError, match="binary"):
        exported(repeats, "parquet")


def test_a_parquet_file_is_not_passed_off_as_gzip(repeats, tmp_path):
    with pytest.raises(OrthoduckError, match="compressed already"):
        repeats.export("parquet", tmp_path / "out.parquet.gz")
