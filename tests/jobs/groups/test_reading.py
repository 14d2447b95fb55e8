"""What is read from a folder, and what is told of it, before any grouping."""

import logging
import re

import pytest

from orthoduck import InputError
from orthoduck.jobs.groups import reading
from orthoduck.jobs.groups.cache import locked_cache
from orthoduck.jobs.groups.job import FolderJob
from orthoduck.runtime.resources import Resources
from tests.helpers import fasta_text
from tests.jobs.groups.samples import ANCESTOR, write_genomes
from tests.orthology.proteomes import drifted, write
from tests.proteins.test_code_fitting import MYCOPLASMA, NUCLEAR


def read(folder):
    job = FolderJob(folder, folder.parent / "out", Resources.choose(1, "2GB"))
    with locked_cache(job.output) as cache:
        genomes = reading.read_genomes(reading.find_genomes(job), job, cache)
    return {genome.files.name: genome.genes for genome in genomes}


def warnings(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno == logging.WARNING]


def write_dna(folder, name, chromosomes):
    """A FASTA file for each chromosome, whose CDSs lie end to end."""
    (folder / name).mkdir(parents=True)
    rows = []
    for chrom, cdss in chromosomes.items():
        (folder / name / f"{chrom}.fna").write_text(f">{chrom}\n{''.join(cdss)}")
        for at, bases in enumerate(cdss):
            span = f"{at * len(bases) + 1}\t{(at + 1) * len(bases)}"
            rows.append(f"{chrom}\t.\tCDS\t{span}\t.\t+\t0\tID={chrom}_{at};protein_id=P{chrom}_{at}\n")
    (folder / name / "genomic.gff").write_text("".join(rows))


def test_genomes_in_parts_and_of_other_codes_lie_side_by_side(tmp_path):
    folder = tmp_path / "in"
    write_dna(folder, "usual", {"chr1": NUCLEAR[:6], "chr2": NUCLEAR[6:12]})
    write_dna(folder, "other", {"chr1": MYCOPLASMA})
    (folder / "copy.cds.fa").write_text(fasta_text({f"t{n}": bases for n, bases in enumerate(MYCOPLASMA)}))
    genomes = read(folder)
    assert {len(protein) for genes in genomes.values() for protein in genes.gene_set.letters} == {201}
    assert sorted(genomes["copy"].gene_set.letters) == sorted(genomes["other"].gene_set.letters)
    labels = genomes["usual"].labels
    assert (len(labels.gene_id), labels.protein_id) == (12, [f"P{gene}" for gene in labels.gene_id])

    (folder / "usual/chr2.fna").write_text(">chr2\nACGT\nAC>GT\n")
    with pytest.raises(InputError, match=r"chr2\.fna, line 3"):
        read(folder)


def test_the_table_and_the_warnings_come_again_from_the_cache(tmp_path, caplog, monkeypatch):
    folder = write_genomes(tmp_path / "in", "abcd")
    for name in "abcd":
        with (folder / f"{name}.faa").open("a") as file:
            file.write(f">unplaced_{name}\nMKLEEFPQILLSEEQFPKL\n")
    caplog.set_level(logging.INFO, "orthoduck")
    read(folder)
    table, warning = caplog.messages
    assert re.search(r"\n  c +12 +11 +0 +- +proteins c\.faa, positions c\.bed\n", table)
    assert re.fullmatch(r".*a\.faa: 13 of 14 proteins .* Similar warnings for 3 genomes: b, c, d", warning)

    caplog.clear()
    monkeypatch.delattr(reading, "read_genes")
    read(folder.rename(tmp_path / "moved"))
    assert caplog.messages == [
        text.replace(str(folder), str(tmp_path / "moved")) for text in (table, warning)
    ]


def test_a_genome_of_far_fewer_genes_is_named(folder, caplog):
    write(folder, "plasmid", drifted(ANCESTOR[:3], 0.05, 9))
    read(folder)
    (warning,) = warnings(caplog)
    assert "far fewer genes in plasmid (3)" in warning


@pytest.mark.parametrize(
    ("names", "shift", "divergence", "has_positions", "are_copies"),
    [
        (("x", "y"), 0, 0, True, True),
        (("x", "y"), 1, 0, True, False),  # close strains
        (("x", "y"), 0, 0, False, False),
        (("GCA_000000001.1", "GCF_000000001.2"), 0, 0, False, True),
        (("GCA_000000001.1", "GCF_000000001.2"), 0, 0.05, False, False),
        (("x", "x_secreted"), 0, 0, False, True),
    ],
)
def test_copies_of_one_assembly_are_known_by_content(
    tmp_path, caplog, names, shift, divergence, has_positions, are_copies
):
    folder = tmp_path / "in"
    folder.mkdir()
    write(folder, names[0], ANCESTOR)
    write(folder, names[1], drifted(ANCESTOR, divergence, 1)[shift : shift + 11])
    for path in folder.glob("*.bed") if not has_positions else ():
        path.unlink()
    read(folder)
    assert (f"{names[0]} and {names[1]} look like two copies" in caplog.text) == are_copies


def test_orthoxml_lists_every_gene_with_its_proteins_id(finished):
    for name in ("orthogroups.orthoxml", "groups.orthoxml"):
        genes = re.findall(r'geneId="(\w+)" protId="(\w+)"', (finished / name).read_text())
        assert (len(genes), ("a_own0", "a_own0") in genes) == (13 + 13 + 11, True)


def test_a_file_that_is_no_fasta_is_not_shown_as_dna(folder, caplog):
    (folder / "d.fna").write_text('{"lines": [">d1", "ACGTACGTACGT"]}')
    with caplog.at_level(logging.INFO, "orthoduck"), pytest.raises(InputError, match="not FASTA"):
        read(folder)
    (table,) = caplog.messages
    assert table.endswith("-  d.fna")
