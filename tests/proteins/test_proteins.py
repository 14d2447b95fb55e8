"""Translation and protein nems, each against a slow twin."""

import logging
import random
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.alignment.blosum import AMINO_ACIDS, BLOSUM62
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.database.files import writing
from orthoduck.proteins.matches import find_protein_nems, store_found_nems
from orthoduck.proteins.stored import GeneProteins
from tests.helpers import compare, fewer_examples, random_dna, reverse_complement
from tests.orthology import genomes
from tests.orthology.genomes import AMINO_ACID, SENSE, Part, codons
from tests.readers.annotations.writing import gff


def proteins_of(folder, letters, *rows):
    pair = compare(folder, letters, letters)
    (folder / "genes.gff3").write_text(gff("##gff-version 3", *rows))
    pair.annotate(folder / "genes.gff3", folder / "genes.gff3")
    return pair.sql("FROM protein JOIN gene USING (gene_key) WHERE genome = 2").set_index("gene_id")


@fewer_examples(3)
@given(st.integers(0, 10**6))
def test_the_longest_coding_sequence_is_spliced_and_translated(tmp_path_factory, seed):
    chance, rows, expected = random.Random(seed), [], {}
    letters = "".join(chance.choices("ACGTN", [30, 30, 30, 30, 1], k=600))
    for gene in range(8):
        strand, cdss = chance.choice("+-"), []
        rows.append(f"chr gene 1 600 {strand} . ID=g{gene}")
        for transcript in (f"t{gene}a", f"t{gene}b"):
            cuts = sorted(chance.sample(range(0, 600, 7), 2 * chance.randint(1, 4)))
            pieces = list(zip(cuts[::2], cuts[1::2], strict=True))[:: 1 if strand == "+" else -1]
            first_phase, coding = chance.randrange(3), ""
            rows.append(f"chr mRNA 1 600 {strand} . ID={transcript};Parent=g{gene}")
            for start, end in pieces:
                phase = (first_phase - len(coding)) % 3
                rows.append(f"chr CDS {start + 1} {end} {strand} {phase} Parent={transcript};transl_table=1")
                coding += letters[start:end] if strand == "+" else reverse_complement(letters[start:end])
            cdss.append((coding, first_phase))
        coding, phase = max(cdss, key=lambda each: len(each[0]))
        expected[f"g{gene}"] = "".join(AMINO_ACID.get(c, "X") for c in codons(coding[phase:])).removesuffix(
            "*"
        )
    folder = tmp_path_factory.mktemp("t")
    from_database = proteins_of(folder, letters, *rows)
    assert from_database["letters"].to_dict() == expected
    genes = {"genes1": folder / "genes.gff3", "genes2": folder / "genes.gff3"}
    pair = compare(tmp_path_factory.mktemp("t"), letters, letters, **genes)
    from_memory = pair.sql("FROM protein JOIN gene USING (gene_key) WHERE genome = 2").set_index("gene_id")
    assert from_memory.sort_index().equals(from_database.sort_index())


def test_genetic_codes_are_obeyed_and_faults_are_counted_in_a_warning(tmp_path, caplog):
    rows = [
        "chr CDS 1 12 + 0 ID=standard",
        "chr CDS 1 12 + 0 ID=mycoplasma;transl_table=4",
        "chr CDS 1 12 + 0 ID=mitochondrial;transl_table=2",
        "chr CDS 1 3 + 0 ID=unknown;transl_table=99",
        "chr CDS 1 5 + 0 ID=partial",
    ]
    with caplog.at_level(logging.INFO, "orthoduck"):
        found = proteins_of(tmp_path, "ATGTGAATATAA" + random_dna(50), *rows)
    assert found["letters"].to_dict() == {
        "standard": "M*I",
        "mycoplasma": "MWI",
        "mitochondrial": "MWM",
        "unknown": "M",
        "partial": "M",
    }
    assert "1 with a stop codon inside, 1 with a partial codon, 1 with an unknown genetic code" in caplog.text


def nems_by_definition(ones, twos, min_length):
    matches = []
    for name1, one in ones.items():
        for name2, two in twos.items():
            for start1, start2 in np.ndindex(len(one), len(two)):
                if start1 and start2 and one[start1 - 1] == two[start2 - 1] != "*":
                    continue
                pairs = [*(a == b != "*" for a, b in zip(one[start1:], two[start2:], strict=False)), False]
                if pairs.index(False) >= min_length:
                    matches.append((name1, start1, name2, start2, pairs.index(False)))

    def is_inside(match, other, at):
        return match[at] == other[at] and 0 <= match[at + 1] - other[at + 1] <= other[4] - match[4] != 0

    return sorted(
        m for m in matches if not any(is_inside(m, other, at) for other in matches for at in (0, 2))
    )


@pytest.fixture(scope="module")
def three_genes_each(tmp_path_factory):
    chance = random.Random(0)
    alphabet = [*chance.sample(SENSE, 3), "TAA"]
    sides = [
        [Part("".join(chance.choices(alphabet, [9, 9, 4, 1], k=40)) + "TAA", f"g{n}") for n in range(3)]
        for _ in "ab"
    ]
    return genomes.compare(tmp_path_factory.mktemp("n"), *sides), sides


def test_a_comparison_stores_the_protein_nems(three_genes_each):
    pair, sides = three_genes_each
    ones, twos = (
        {f"{name}_{part.name}": "".join(map(AMINO_ACID.get, codons(part.letters))) for part in parts}
        for name, parts in zip("ab", sides, strict=True)
    )
    _, *found = pair.rows("SELECT gene1, start1, gene2, start2, length FROM protein_nem ORDER BY ALL")
    assert found == nems_by_definition(ones, twos, 5)


@given(seed=st.integers(0, 10**6), min_length=st.sampled_from([5, 7]), threads=st.integers(1, 3))
def test_protein_nems_follow_the_definition(three_genes_each, tmp_path_factory, seed, min_length, threads):
    chance = random.Random(seed)
    alphabet = [*chance.sample(AMINO_ACIDS, 3), "*"]
    pool = ["".join(chance.choices(alphabet, [9, 9, 4, 1], k=chance.randint(1, 50))) for _ in range(9)]
    copy = shutil.copy(three_genes_each[0].path, tmp_path_factory.mktemp("nems") / "pair.duckdb")
    with writing(copy) as database:
        sql = database.connection.execute
        sql("DELETE FROM protein_maxmer; DELETE FROM protein_occurrence; DELETE FROM protein_census")
        keys, names = zip(
            *sql("SELECT gene_key, gene_id FROM gene ORDER BY genome, gene_key").fetchall(), strict=True
        )
        proteins = chance.choices(pool, k=6)
        distinct, numbers = ProteinSet.distinct(proteins)
        genes = GeneProteins(distinct, np.array(keys, np.int32), np.repeat([1, 2], 3), numbers)
        store_found_nems(database, find_protein_nems(genes, min_length, threads))
        found = sql("SELECT gene1, start1, gene2, start2, length FROM protein_nem ORDER BY ALL").fetchall()
    named = list(zip(names, proteins, strict=True))
    assert found == nems_by_definition(dict(named[:3]), dict(named[3:]), min_length)


@pytest.mark.parametrize(
    ("pair", "score"), [("WW", 11), ("CC", 9), ("IV", 3), ("DE", 2), ("WD", -4), ("YF", 3)]
)
def test_the_matrix_is_in_the_order_of_the_letters(pair, score):
    assert BLOSUM62[tuple(AMINO_ACIDS.index(letter) + 1 for letter in pair)] == score


def test_one_genome_without_coding_sequences_is_no_error(tmp_path):
    parts = genomes.random_chromosome(3, seed=1)
    (genome1, genes1), (genome2, genes2) = (
        genomes.write(tmp_path, "a", parts),
        genomes.write(tmp_path, "b", parts, False),
    )
    pair = orthoduck.compare(genome1, genome2, tmp_path / "pair.duckdb", genes1=genes1, genes2=genes2)
    assert pair.orthologs()["protein_bits"].tolist() == [0, 0, 0]


def test_stops_in_most_genes_point_to_the_wrong_annotation(tmp_path, caplog):
    rows = [f"chr CDS {start} {start + 299} + 0 ID=g{start}" for start in range(1, 6000, 300)]
    proteins_of(tmp_path, random_dna(6000), *rows)
    assert "another assembly" in caplog.text


def test_a_budget_too_small_for_the_proteins_is_refused_and_changes_nothing(tmp_path):
    pair = genomes.compare(tmp_path, *[genomes.random_chromosome(3, seed=1)] * 2)
    with pytest.raises(orthoduck.OrthoduckError, match="too small for the proteins"):
        orthoduck.open(pair.path, memory="440MB").annotate(tmp_path / "a.gff3")
    assert len(pair.orthologs()) == 3
