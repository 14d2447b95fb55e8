import gzip
import random

import pytest

from orthoduck import InputError
from orthoduck.readers.annotations import fit_annotation, read_annotation
from tests.readers.annotations.test_whole_reader import mutated
from tests.readers.annotations.writing import labels, pieces, places

PLACE = "seq_region_id seq_region_start seq_region_end seq_region_strand"
TABLES = {
    "gene": (
        f"gene_id biotype {PLACE} display_xref_id description is_current stable_id",
        "1|protein_coding|1|101|300|-1|7|one\\\ntwo\\nthree\\\tfour\\\\|1|G1",
        "2|lncRNA|1|951|20|1|\\N|\\N|1|across",
        "3|protein_coding|2|101|300|1|\\N|\\N|1|on_patch",
        "4|protein_coding|3|101|300|1|\\N|\\N|1|on_old_assembly",
        "5|protein_coding|1|101|300|1|\\N|\\N|0|retired",
    ),
    "seq_region": ("seq_region_id name coord_system_id length", "1|6|1|1000", "2|copy|1|1000", "3|6|2|900"),
    "coord_system": ("coord_system_id species_id attrib", "1|1|default_version", "2|1|"),
    "attrib_type": ("attrib_type_id code", "16|non_ref", "11|codon_table"),
    "seq_region_attrib": ("seq_region_id attrib_type_id value", "2|16|1", "1|11|2"),
    "xref": ("xref_id display_label", "7|abc"),
    "transcript": ("transcript_id gene_id seq_region_id is_current stable_id", "1|1|1|1|T1"),
    "translation": ("transcript_id seq_start start_exon_id seq_end end_exon_id stable_id", "1|11|2|20|3|P1"),
    "exon": (
        f"exon_id {PLACE} phase stable_id",
        "1|1|291|300|-1|-1|E1",
        "2|1|201|250|-1|-1|E2",
        "3|1|101|150|-1|1|E3",
    ),
    "exon_transcript": ("exon_id transcript_id rank", "3|1|3", "1|1|1", "2|1|2"),
}


def write_dump(folder, tables):
    schema = ""
    for table, (columns, *rows) in tables.items():
        lines = "".join(f"  `{column}` text,\n" for column in columns.split())
        schema += f"CREATE TABLE `{table}` (\n{lines}  KEY `k` (`x`)\n);\n"
        text = "".join(row.replace("|", "\t") + "\n" for row in rows)
        (folder / f"{table}.txt.gz").write_bytes(gzip.compress(text.encode()))
    (folder / "core.sql.gz").write_bytes(gzip.compress(schema.encode()))
    return folder


@pytest.mark.parametrize("has_status", [True, False], ids=["release 81", "today"])
def test_a_dump_gives_the_current_genes_of_the_reference(tmp_path, has_status):
    columns, *rows = TABLES["gene"]
    if has_status:
        columns = columns.replace("biotype", "status biotype")
        rows = [row.replace("|", "|KNOWN|", 1) for row in rows]
    annotation = read_annotation(write_dump(tmp_path, TABLES | {"gene": (columns, *rows)}))
    annotation = fit_annotation(annotation, {"6": 1000, "copy": 1000}, "a.fa")
    assert places(annotation) == [("G1", "6", 100, 300, -1), ("across", "6", 950, 1020, 1)]
    assert labels(annotation)["G1"] == ("abc", "protein_coding", "one\ntwo\nthree\tfour\\")
    assert pieces(annotation) == {"T1": [(200, 240, -1, 0), (130, 150, -1, 2)]}
    assert annotation.genes[0].cdss[0].genetic_code == 2
    assert annotation.genes[0].aliases == ("T1", "P1")
    (transcript,) = read_annotation(tmp_path, whole=True).genes[0].transcripts
    assert [exon.exon_id for exon in transcript.exons] == ["E1", "E2", "E3"]


def test_the_gene_and_seq_region_tables_are_enough(tmp_path):
    tables = {"gene": TABLES["gene"][:2], "seq_region": TABLES["seq_region"]}
    assert places(read_annotation(write_dump(tmp_path, tables))) == [("G1", "6", 100, 300, -1)]


@pytest.mark.parametrize("file", ["gene.txt.gz", "seq_region.txt.gz", "core.sql.gz"])
def test_a_missing_file_is_named(tmp_path, file):
    (write_dump(tmp_path, TABLES) / file).unlink()
    with pytest.raises(InputError, match=file.removeprefix("core")):
        read_annotation(tmp_path)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("9|x", "gene.txt.gz, line 7: this row has 2 columns"),
        ("9|x|1|one|9|1|7|x|1|G", "gene.txt.gz, line 7: a column that should hold a number"),
        ("9|x|99|1|9|1|7|x|1|G", "do not belong together"),
    ],
)
def test_a_bad_row_is_refused(tmp_path, row, cause):
    with pytest.raises(InputError, match=cause):
        read_annotation(write_dump(tmp_path, TABLES | {"gene": (*TABLES["gene"], row)}))


def test_a_damaged_dump_gives_genes_or_a_message(tmp_path):
    rng, outcomes = random.Random(1), set()
    files = sorted(write_dump(tmp_path, TABLES).iterdir())
    for _ in range(300):
        path = rng.choice(files)
        clean = path.read_bytes()
        path.write_bytes(mutated(gzip.decompress(clean), rng))
        try:
            genes = fit_annotation(read_annotation(tmp_path, whole=True), {"6": 1000}, "a.fa").genes
        except InputError:
            outcomes.add("message")
        else:
            outcomes.add("genes")
            parts = [part for gene in genes for cds in gene.cdss for part in cds.parts]
            assert all(0 <= part.start < part.end <= 1000 and abs(part.strand) == 1 for part in parts)
            assert all(0 <= gene.start < gene.end for gene in genes)
        path.write_bytes(clean)
    assert outcomes == {"message", "genes"}
