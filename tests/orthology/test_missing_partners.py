"""Paralogs whose partners are missing, orthologs that moved, and retrocopies."""

import itertools

import pytest

import orthoduck
from tests.helpers import random_dna
from tests.orthology import genomes
from tests.orthology.proteomes import compare, drifted, pairs, random_genes, write

GENES = random_genes(120, seed=1)
OTHER = drifted(GENES, 0.1, seed=2)
TRUE_PAIRS = {(name, name) for name, _ in GENES}
SPACING = 2000  # of the genes that `write` places; each spans 900 bases


def with_paralogs(genes, seed):
    """g80 to g110, in steps of 6, are old paralogs of g10 to g40."""
    genes = list(genes)
    for at in range(10, 41, 6):
        ((_, old),) = drifted(GENES[at : at + 1], 0.45, at)
        (genes[at + 70],) = drifted([(f"g{at + 70}", old)], 0.05, seed + at)
    return genes


def compare_without(folder, one, two, missing1, missing2, placed=True):
    """The missing genes leave their spaces behind, as when an annotation overlooks them."""
    files = [write(folder, "a", one), write(folder, "b", two)]
    for (proteins, positions), missing in zip(files, (missing1, missing2), strict=True):
        records = proteins.read_text().split(">")[1:]
        proteins.write_text("".join(f">{own}" for own in records if own.split()[0][2:] not in missing))
        rows = positions.read_text().splitlines(keepends=True)
        positions.write_text("".join(row for row in rows if row.split()[3][2:] not in missing))
    places = {"genes1": files[0][1], "genes2": files[1][1]} if placed else {}
    return orthoduck.compare(files[0][0], files[1][0], folder / "pair.duckdb", force=True, **places)


@pytest.mark.parametrize("is_swapped", [False, True])
def test_paralogs_beside_holes_are_withheld_and_why_tells_where_the_partners_should_lie(tmp_path, is_swapped):
    sides = [(with_paralogs(GENES, 100), {"g80"}), (with_paralogs(OTHER, 200), {"g10"})]
    (one, missing1), (two, missing2) = sides[::-1] if is_swapped else sides
    pair = compare_without(tmp_path, one, two, missing1, missing2)
    assert set(pairs(pair)) == set(pairs(pair, "all")) == TRUE_PAIRS - {("g10", "g10"), ("g80", "g80")}
    for method in ("best", "all"):
        told = {
            row.gene[2:]: (
                row.reason,
                row.partner[2:],
                row.expected_chrom,
                row.expected_start,
                row.expected_end,
            )
            for row in pair.why(method=method).itertuples()
        }
        assert told == {
            "g10": ("partner probably missing", "g80", "chr", 9 * SPACING + 900, 11 * SPACING),
            "g80": ("partner probably missing", "g10", "chr", 79 * SPACING + 900, 81 * SPACING),
        }
    assert pair.why(["a_g11"])["expected_chrom"].isna().all()


def test_an_ortholog_that_moved_is_called_if_it_is_as_alike_as_the_others(tmp_path):
    (moved,) = drifted(GENES[10:11], 0.08, seed=3)
    two = [*OTHER[:10], ("gone", OTHER[10][1]), *OTHER[11:80], moved, *OTHER[80:]]
    calls = pairs(compare_without(tmp_path, GENES, two, set(), {"gone"}))
    assert set(calls) == TRUE_PAIRS
    assert (calls["g10", "g10"].neighbours, calls["g10", "g10"].confidence) == (0, "medium")


def test_a_diverged_ortholog_that_moved_and_left_no_room_is_called(tmp_path):
    """The genes are too long for the spaces between their neighbours' partners."""
    two = [*OTHER[:10], *OTHER[11:80], *drifted(GENES[10:11], 0.45, seed=3), *OTHER[80:]]
    (proteins1, genes1), (proteins2, genes2) = write(tmp_path, "a", GENES), write(tmp_path, "b", two)
    for positions in (genes1, genes2):
        rows = [row.split() for row in positions.read_text().splitlines()]
        positions.write_text("".join(f"chr\t{row[1]}\t{int(row[1]) + 1900}\t{row[3]}\n" for row in rows))
    calls = pairs(
        orthoduck.compare(proteins1, proteins2, tmp_path / "p.duckdb", genes1=genes1, genes2=genes2)
    )
    assert set(calls) == TRUE_PAIRS
    assert calls["g10", "g10"].confidence == "high"


def test_a_tandem_array_that_moved_and_evolved_fast_keeps_its_family(tmp_path):
    (fast,) = drifted(GENES[10:11], 0.45, seed=3)
    array = [fast, ("g10b", fast[1][:-4])]
    two = [*OTHER[:10], ("gone", OTHER[10][1]), *OTHER[11:80], *array, *OTHER[80:]]
    pair = compare_without(tmp_path, GENES, two, set(), {"gone"})
    assert set(pairs(pair, "all")) == TRUE_PAIRS | {("g10", "g10b")}
    assert [row.confidence for genes, row in pairs(pair).items() if genes[0] == "g10"] == ["low"]


def test_without_positions_such_paralogs_are_not_high_if_other_genes_lack_their_partners(tmp_path):
    one, two = with_paralogs(GENES, 100), with_paralogs(OTHER, 200)
    missing1, missing2 = {"g80", "g86", "g92", "g98"}, {"g10", "g34", "g40"}
    calls = pairs(compare_without(tmp_path, one, two, missing1, missing2, placed=False))
    assert {genes for genes, row in calls.items() if row.confidence != "high"} >= {("g10", "g80")}
    assert calls["g11", "g11"].confidence == "high"


def test_without_positions_a_diverged_pair_is_high_if_no_gene_lacks_its_partner(tmp_path):
    two = [*OTHER[:10], *drifted(GENES[10:11], 0.45, seed=3), *OTHER[11:]]
    assert pairs(compare(tmp_path, GENES, two, placed=False))["g10", "g10"].confidence == "high"


ANCESTOR = genomes.random_chromosome(12, seed=1)


@pytest.fixture(scope="module")
def two_genomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pseudogenes")
    return genomes.compare(folder, ANCESTOR, genomes.evolved(ANCESTOR, 0.02, seed=2)), folder


def test_a_pseudogene_is_not_high_however_it_is_marked(two_genomes):
    pair, folder = two_genomes
    marks = {
        "g1": ("pseudogene", ";biotype=processed_pseudogene"),  # Ensembl
        "g2": ("gene", ";gene_type=transcribed_processed_pseudogene"),  # GENCODE
        "g3": ("pseudogene", ";gene_biotype=pseudogene;pseudo=true"),  # RefSeq
        "g4": ("gene", ";pseudogene=processed"),  # INSDC
        "g5": ("gene", ";biotype=retrotransposed"),
    }
    lines = (folder / "b.gff3").read_text().splitlines()
    for name, (kind, mark) in marks.items():
        lines = [
            line.replace("\tgene\t", f"\t{kind}\t") + mark if line.endswith(f"Name={name}") else line
            for line in lines
        ]
    (folder / "marked.gff3").write_text("\n".join(lines) + "\n")
    pair.annotate(genes2=folder / "marked.gff3")
    calls = pair.orthologs()
    assert len(calls) == 12
    assert set(calls.loc[calls["confidence"] != "high", "name2"]) == set(marks)


@pytest.mark.parametrize(
    ("introns", "is_coding", "confidence"), [(3, True, "medium"), (3, False, "medium"), (1, True, "high")]
)
def test_a_retrocopy_is_not_high_whatever_its_biotype(tmp_path, introns, is_coding, confidence):
    cds = genomes.random_chromosome(1, seed=5)[1].letters
    cuts = [0, *range(99, 99 * introns + 1, 99), len(cds)]
    parent, rows = "", []
    for start, end in itertools.pairwise(cuts):
        rows.append(f"x\t.\tCDS\t{len(parent) + 1}\t{len(parent) + end - start}\t.\t+\t0\tParent=parent\n")
        parent += cds[start:end] + f"GT{random_dna(20, start)}AG"
    genome1, genes1 = genomes.write(tmp_path, "a", {"chr": ANCESTOR, "x": [genomes.Part(parent)]})
    genome2, genes2 = genomes.write(tmp_path, "b", {"chr": ANCESTOR, "x": [genomes.Part(cds)]})
    with genes1.open("a") as file:
        file.writelines([f"x\t.\tgene\t1\t{len(parent) - 24}\t.\t+\t.\tID=parent\n", *rows])
    with genes2.open("a") as file:
        file.write(f"x\t.\tgene\t1\t{len(cds)}\t.\t+\t.\tID=copy\n")
        if is_coding:
            file.write(f"x\t.\tCDS\t1\t{len(cds)}\t.\t+\t0\tParent=copy\n")
    pair = orthoduck.compare(genome1, genome2, tmp_path / "pair.duckdb", genes1=genes1, genes2=genes2)
    call = pair.orthologs().set_index("gene1").loc["parent"]
    assert (call["gene2"], call["confidence"]) == ("copy", confidence)
