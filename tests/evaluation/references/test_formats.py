import pytest

from orthoduck import InputError
from orthoduck.readers.references import compara
from tests.evaluation.references.samples import CHIMP, HUMAN, MOUSE, read, write_table

ONE, MANY = "ortholog_one2one", "ortholog_one2many"
SPECIES = {"homo_sapiens": HUMAN, "pan_troglodytes": CHIMP, "mus_musculus": MOUSE}
SPECIES_OF = {gene: species for species, genes in SPECIES.items() for gene in genes}
HOMOLOGIES = [
    (HUMAN[0], CHIMP[0], ONE),
    (HUMAN[0], MOUSE[0], ONE),
    (HUMAN[1], HUMAN[2], "within_species_paralog"),
    (HUMAN[3], CHIMP[4], "between_species_paralog"),
    (CHIMP[1], HUMAN[1], MANY),
    (CHIMP[1], MOUSE[1], MANY),
]
PAIRS = {(HUMAN[0], CHIMP[0], "one-to-one"), (HUMAN[1], CHIMP[1], "one-to-many")}


def write_homology_tsv(path, homologies):
    header = (
        "gene_stable_id",
        "species",
        "homology_type",
        "homology_gene_stable_id",
        "homology_species",
        "dn",
    )
    rows = [(a, SPECIES_OF[a], kind, b, SPECIES_OF[b], "NULL") for a, b, kind in homologies]
    return write_table(path, [header, *rows])


def write_dump(folder, release=116):
    """The description holds an escaped line break and tab, and a quote that never closes."""
    folder.mkdir()
    genome_ids = {species: number for number, species in enumerate(SPECIES, start=150)}
    member_ids = {gene: number for number, gene in enumerate(SPECIES_OF, start=1)}
    biotype, counts = ((), (0,) * 6) if release == 81 else (("coding",), ())
    description = '"first\\\nsecond\\\tthird\\\\'
    members = [
        (
            number,
            gene,
            1,
            "ENSEMBLGENE",
            9,
            genome_ids[SPECIES_OF[gene]],
            *biotype,
            7,
            description,
            1,
            1,
            9,
            1,
            "\\N",
            *counts,
        )
        for gene, number in member_ids.items()
    ]
    numbered = list(enumerate(HOMOLOGIES, start=2**40))
    tables = {
        "genome_db": [(number, 9, name, "assembly", *["\\N"] * 6) for name, number in genome_ids.items()],
        "gene_member": members,
        "homology": [(number, 5, kind, 1, *["\\N"] * 8) for number, (_, _, kind) in numbered],
        "homology_member": [
            (number, member_ids[genes[side]], 3, "10M", 9, 9, 9)
            for side in (0, 1)
            for number, genes in numbered
        ],
    }
    for name, rows in tables.items():
        write_table(folder / f"{name}.txt.gz", rows)
    return folder


@pytest.mark.parametrize("release", [81, 116])
@pytest.mark.parametrize("block_bytes", [50, 1 << 20])
def test_a_dump_gives_the_orthologs_of_the_two_species(tmp_path, monkeypatch, release, block_bytes):
    monkeypatch.setattr(compara, "BLOCK_BYTES", block_bytes)
    dump = write_dump(tmp_path / "compara", release)
    assert read(dump) == PAIRS
    assert read(dump, genes1=CHIMP, genes2=HUMAN) == {(two, one, kind) for one, two, kind in PAIRS}


def test_a_dump_names_its_missing_table(tmp_path):
    dump = write_dump(tmp_path / "compara")
    (dump / "homology_member.txt.gz").unlink()
    with pytest.raises(InputError, match="homology_member"):
        read(dump)


@pytest.mark.parametrize("row", [("x", 2, 3), (7,), (7, "\\N", 3)])
def test_a_dump_names_its_malformed_line(tmp_path, monkeypatch, row):
    monkeypatch.setattr(compara, "BLOCK_BYTES", 20)
    dump = write_dump(tmp_path / "compara")
    write_table(dump / "homology_member.txt.gz", [*[(1, 2, 3)] * 9, row])
    with pytest.raises(InputError, match=r"homology_member\.txt\.gz, line 10"):
        read(dump)


def test_a_truncated_dump_is_refused(tmp_path):
    table = write_dump(tmp_path / "compara") / "homology.txt.gz"
    table.write_bytes(table.read_bytes()[:-12])
    with pytest.raises(InputError, match="truncated"):
        read(table.parent)


def test_the_homology_files_of_both_species_are_joined(tmp_path, caplog):
    human = write_homology_tsv(tmp_path / "human.tsv.gz", HOMOLOGIES[:4])
    chimp = write_homology_tsv(tmp_path / "chimp.tsv", HOMOLOGIES[4:])
    assert read(human, chimp) == PAIRS
    assert "both species" not in caplog.text
    assert len(read(human)) == 1
    assert "both species" in caplog.text


def test_homology_rows_without_their_header_are_still_told_by_species(tmp_path):
    rows = [(a, "P1", SPECIES_OF[a], 90, kind, b, "P2", SPECIES_OF[b], 90) for a, b, kind in HOMOLOGIES]
    assert read(write_table(tmp_path / "picked.tsv", rows)) == PAIRS


def test_a_homology_table_names_its_missing_column(tmp_path):
    path = write_homology_tsv(tmp_path / "all.tsv", HOMOLOGIES)
    path.write_text(path.read_text().replace("homology_species", "other"))
    with pytest.raises(InputError, match="line 1: the column homology_species is missing"):
        read(path)


def test_species_that_fit_equally_must_be_named(tmp_path):
    path = write_homology_tsv(tmp_path / "all.tsv", HOMOLOGIES)
    either = [CHIMP[0], MOUSE[0]]
    with pytest.raises(InputError, match="--species1 and --species2"):
        read(path, genes2=either)
    assert read(path, genes2=either, species=(None, "Mus musculus")) == {(HUMAN[0], MOUSE[0], "one-to-one")}
    with pytest.raises(InputError, match="Choose from homo_sapiens"):
        read(path, species=("human", None))


@pytest.mark.parametrize(
    "header",
    [
        "Gene stable ID,Mouse gene stable ID,Mouse homology type,Chimp gene stable ID,Chimp homology type",
        "GENE STABLE ID,MOUSE GENE STABLE ID,MOUSE HOMOLOGY TYPE,CHIMP GENE STABLE ID,CHIMP HOMOLOGY TYPE",
        "Ensembl.Gene.ID,Mouse.Ensembl.Gene.ID,Homology.Type,Chimpanzee.Ensembl.Gene.ID,Homology.Type.1",
        "ensembl_gene_id,mmusculus_homolog_ensembl_gene,mmusculus_homolog_orthology_type,"
        "ptroglodytes_homolog_ensembl_gene,ptroglodytes_homolog_orthology_type",
        "",
    ],
)
def test_biomart_types_come_from_the_right_species(tmp_path, header):
    rows = [
        (HUMAN[0], MOUSE[0], MANY, CHIMP[0], ONE),
        (HUMAN[1], "", "", CHIMP[1], MANY),
        (HUMAN[2], MOUSE[2], ONE, "", ""),
    ]
    assert read(write_table(tmp_path / "mart", [[header], *rows], ",")) == PAIRS


def test_biomart_types_of_another_species_are_not_used(tmp_path):
    header = ("Gene stable ID", "Chimpanzee gene stable ID", "Mouse gene stable ID", "Mouse homology type")
    path = write_table(tmp_path / "mart", [header, (HUMAN[0], CHIMP[0], MOUSE[0], MANY), ["[success]"]])
    assert read(path) == {(HUMAN[0], CHIMP[0], None)}


def test_a_biomart_export_that_broke_off_is_refused(tmp_path):
    rows = [("Gene stable ID", "Chimpanzee gene stable ID"), (HUMAN[0], CHIMP[0]), ["Query ERROR: caught"]]
    with pytest.raises(InputError, match="line 3: BioMart broke off"):
        read(write_table(tmp_path / "mart", rows))


def test_an_orthofinder_row_stands_for_every_pair(tmp_path):
    rows = [("Orthogroup", "chimp", "human"), ("OG0000001", ", ".join(CHIMP[:2]), ", ".join(HUMAN[:3]))]
    expected = {(one, two, None) for one in HUMAN[:3] for two in CHIMP[:2]}
    assert read(write_table(tmp_path / "a__v__b.csv", rows)) == expected


def test_orthofinder_rows_of_other_species_are_left_out(tmp_path):
    header = ("Orthogroup", "Species", "chimp", "Orthologs")
    rows = [header, ("OG1", "mouse", CHIMP[0], MOUSE[0]), ("OG1", "human", CHIMP[0], HUMAN[0])]
    assert read(write_table(tmp_path / "chimp.tsv", rows)) == {(HUMAN[0], CHIMP[0], None)}


def test_ids_that_orthofinder_altered_are_found_if_they_fit_one_gene(tmp_path):
    genes = ["l(2)gl", "si:dkey-7f3.1", "a:b", "a,b", "c:d", "c_d"]
    rows = [("OG", *pair) for pair in zip(["l_2_gl", "si_dkey-7f3.1", "a_b", "c_d"], CHIMP, strict=False)]
    pairs = read(write_table(tmp_path / "a__v__b.tsv", [("Orthogroup", "a", "b"), *rows]), genes1=genes)
    assert {pair[0] for pair in pairs} == {"l(2)gl", "si:dkey-7f3.1", "a_b", "c_d"}
