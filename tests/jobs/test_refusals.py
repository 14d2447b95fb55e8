import logging
import re
import shutil
from types import SimpleNamespace

import pytest

import orthoduck
from orthoduck.runtime import limits
from tests.helpers import assert_one_error, invoke, listing, table_contents


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--memory", "4"], "with a unit"),
        (["--threads", "0"], "at least 1"),
        (["--min-length", "0"], "between 1 and"),
    ],
)
def test_a_senseless_option_is_refused(genomes, output, options, message):
    assert_one_error(invoke("compare", *genomes, "-o", output, *options), message)
    assert listing(output.parent) == []


def refusal(genomes, output, **options):
    """The message of a comparison that fails before it sorts, and leaves nothing."""
    stages = set()
    with pytest.raises(orthoduck.OrthoduckError) as raised:
        orthoduck.compare(*genomes, output, progress=lambda stage, share: stages.add(stage), **options)
    assert "Sorting suffixes" not in stages
    assert listing(output.parent) == []
    return str(raised.value)


def test_a_small_budget_is_refused_with_one_that_works(genomes, whole, output):
    (needed,) = re.findall(r"--memory (\S+) or more", refusal(genomes, output, memory="50MB"))
    assert table_contents(orthoduck.compare(*genomes, output, memory=needed)) == whole


def test_a_small_disk_is_refused_with_what_is_needed(genomes, output, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=20_000))
    assert re.search(r"needs about [\d.]+ [kM]B of disk, and 20 kB is free", refusal(genomes, output))


def test_many_occurrences_are_counted_and_announced_first(genomes, output, monkeypatch, caplog):
    monkeypatch.setattr(limits, "MANY_ROWS", 1000)
    said = {}
    pair = orthoduck.compare(
        *genomes, output, keep="all", progress=lambda stage, share: said.setdefault(stage, caplog.text)
    )
    assert f"lists {len(pair.sql('FROM occurrence')):,} occurrences" in said["Sorting suffixes"]
    with caplog.at_level(logging.WARNING):
        nems = pair.nems()
    assert f"Listing {len(nems):,} nems" in caplog.text


def test_too_many_occurrences_are_refused(genomes, output, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    assert "the limit is 1,000. Raise --min-length" in refusal(genomes, output, keep="all")


def test_a_budget_too_small_for_the_proteins_is_refused_before_sorting(
    genomes, output, tmp_path_factory, monkeypatch
):
    genes = tmp_path_factory.mktemp("genes") / "genes.gff3"
    name = genomes[0].read_text().split()[0].removeprefix(">")
    genes.write_text(f"##gff-version 3\n{name}\t.\tCDS\t1\t3000\t.\t+\t0\tID=one\n")
    monkeypatch.setattr("orthoduck.jobs.genes.BYTES_PER_RESIDUE", 10**6)
    message = refusal([genomes[0]] * 2, output, genes1=genes, genes2=genes, memory="1GB")
    assert "their proteins. It needs --memory 2.5GB" in message
