"""The genes as they are built in the assembly, against where they were put."""

import random
import re

import pandas as pd
import pytest

import orthoduck
from tests.helpers import random_dna, reverse_complement
from tests.lifting.genomes import Gene, evolved, gff_text, intron, laid_out, lift, make_gene, make_genome
from tests.orthology.genomes import SENSE

GENOME = make_genome(16, seed=1)


def with_genes(genome, *genes):
    return [
        *genome,
        *(part for seed, gene in enumerate(genes) for part in (gene, random_dna(500, seed + 100))),
    ]


@pytest.mark.parametrize(("rate", "silent", "found_by"), [(0.03, 0, "nems"), (0.2, 1, "proteins")])
def test_every_exon_is_found_at_its_splice_sites(tmp_path, rate, silent, found_by):
    two = evolved(GENOME, rate, seed=2, silent=silent)
    fates, genes = lift(tmp_path, GENOME, two)
    assert genes == laid_out(two)[1]
    assert set(fates["status"]) == {"intact"}
    assert fates["found_by"].mode()[0] == found_by


def test_exons_of_three_to_nine_bases_are_found_inside_and_at_the_ends(tmp_path):
    sizes = [[150, size, 150] for size in range(3, 10)] + [
        [151, 4, 149],
        [3, 210],
        [7, 200, 90],
        [201, 6],
        [200, 7],
    ]
    one = with_genes(GENOME, *(make_gene(f"tiny{n}", n, own) for n, own in enumerate(sizes)))
    two = evolved(one, 0.04, seed=3, silent=0.3)
    assert lift(tmp_path, one, two)[1] == laid_out(two)[1]


def test_introns_may_grow_vanish_or_be_new(tmp_path):
    chance, three = (
        random.Random(4),
        [make_gene(name, seed, [200, 200, 200]) for seed, name in enumerate("xyz")],
    )
    grown, joined, cut = three[0].changed(1, intron(chance, 4000)), three[1].pieces, three[2].pieces
    lost = three[1]._replace(pieces=[("CDS", joined[0][1] + joined[2][1]), *joined[3:]])
    gained = three[2]._replace(
        pieces=[("CDS", cut[0][1][:100]), ("intron", intron(chance)), ("CDS", cut[0][1][100:]), *cut[1:]]
    )
    two = evolved(with_genes(GENOME, grown, lost, gained), 0.02, seed=5)
    assert lift(tmp_path, with_genes(GENOME, *three), two)[1] == laid_out(two)[1]


def test_utrs_and_noncoding_genes_are_carried_by_their_dna(tmp_path):
    chance = random.Random(6)
    rna = Gene(
        "rna", [("UTR", random_dna(200, 1)), ("intron", intron(chance)), ("UTR", random_dna(150, 2))], "-"
    )
    spliced = make_gene("spliced", 3, utr=80)
    spliced = spliced._replace(
        pieces=[("UTR", random_dna(120, 3)), ("intron", intron(chance)), *spliced.pieces]
    )
    one = with_genes(make_genome(8, seed=7, utr=100), rna, spliced)
    two = evolved(one, 0.08, seed=8)
    assert lift(tmp_path, one, two)[1] == laid_out(two)[1]


def test_each_isoform_is_built(tmp_path):
    one = with_genes(GENOME, make_gene("x", 9, [150, 60, 90, 150], strand="+"))
    two = evolved(one, 0.1, seed=10, silent=0.5)

    def with_isoform(genome):
        genes = laid_out(genome)[1]
        chrom, strand, coding, _ = genes["x"]
        return genes | {"short": (chrom, strand, *[[coding[0], *coding[2:]]] * 2)}

    lines = gff_text(with_isoform(one)).replace("Parent=short\n", "Parent=x\n").splitlines(keepends=True)
    annotation = "".join(line for line in lines if not line.endswith("ID=short\n"))
    fates, genes = lift(tmp_path, one, two, annotation)
    assert genes == with_isoform(two)
    assert "short" not in fates.index


def test_a_model_does_not_string_together_neighbouring_paralogs(tmp_path):
    gene = make_gene("x", 11, [210, 210, 210, 210], strand="+")
    ((near,), (far,)) = evolved([gene], 0.01, 12), evolved([gene], 0.2, 13)
    first = Gene("first", near.pieces[:4] + far.pieces[4:])
    second = Gene("second", far.pieces[:4] + near.pieces[4:])
    two = with_genes(evolved(GENOME, 0.02, seed=14), first, second)
    expected, (_, genes) = laid_out(two)[1], lift(tmp_path, with_genes(GENOME, gene), two, copies=True)
    assert sorted([genes["x"], genes["x_copy1"]]) == [expected["first"], expected["second"]]


@pytest.mark.parametrize("sizes", [[210, 210, 210, 210], [54, 27, 99, 147, 81, 147]])
@pytest.mark.parametrize("cut", [2, 4])
def test_nor_paralogs_so_alike_that_each_stretch_has_a_nem_in_only_one(tmp_path, sizes, cut):
    gene = make_gene("x", 11, sizes, strand="+")
    (drifted,) = evolved([gene], 0.03, 13)
    first = Gene("first", gene.pieces[:cut] + drifted.pieces[cut:])
    second = Gene("second", drifted.pieces[:cut] + gene.pieces[cut:])
    two = [*evolved(GENOME, 0.02, seed=14), first, random_dna(3000, 15), second, random_dna(500, 16)]
    expected, (_, genes) = laid_out(two)[1], lift(tmp_path, with_genes(GENOME, gene), two)
    assert genes["x"] in (expected["first"], expected["second"])


def test_a_pseudogene_does_not_take_the_place_of_its_living_twin(tmp_path):
    gene = make_gene("x", 11, [90, 90, 90, 90], strand="+")
    (drifted,) = evolved([gene], 0.05, 12)
    dead = Gene("dead", [("UTR", "".join(bases for _, bases in drifted.pieces))])
    two = evolved(with_genes(GENOME, gene), 0.05, seed=14)
    fates, genes = lift(tmp_path, with_genes(GENOME, gene, dead), two)
    assert genes == laid_out(two)[1]
    assert fates.loc["x", "status"] == "intact"


def test_faults_are_named(tmp_path):
    whole = {
        name: make_gene(name, name, [240, 100, 242, 240])
        for name in ("shift", "stop", "inserted", "exon", "longer")
    }
    third = {name: gene.pieces[4][1] for name, gene in whole.items()}
    insertion = "".join(random.Random(15).choices(SENSE, k=4))
    broken = [
        whole["shift"].changed(4, third["shift"][:50] + third["shift"][51:]),
        whole["stop"].changed(4, third["stop"][:50] + "TAA" + third["stop"][53:]),
        whole["inserted"].changed(
            4, third["inserted"][:50] + insertion + "TGA" + insertion + third["inserted"][50:]
        ),
        whole["exon"]._replace(pieces=whole["exon"].pieces[:2] + whole["exon"].pieces[4:]),
        whole["longer"].changed(4, third["longer"][:50] + insertion + third["longer"][50:]),
    ]
    fates, _ = lift(
        tmp_path, with_genes(GENOME, *whole.values()), with_genes(evolved(GENOME, 0.02, 16), *broken)
    )
    assert fates.loc[list(whole), ["status", "cause"]].fillna("").values.tolist() == [
        ["changed", "frameshift"],
        ["changed", "early stop"],
        ["changed", "early stop"],
        ["changed", "lost exon"],
        ["intact", ""],
    ]


@pytest.mark.parametrize("strand", "+-")
def test_a_stop_codon_that_an_intron_splits_is_an_early_stop(tmp_path, strand):
    whole, broken = [], []
    for first in (151, 152):
        whole.append(gene := make_gene(f"after{first}", first, [first, 300], strand=strand))
        coding = gene.pieces[0][1] + gene.pieces[2][1]
        coding = coding[:150] + "TAA" + coding[153:]
        broken.append(gene.changed(0, coding[:first]).changed(2, coding[first:]))
    fates, _ = lift(tmp_path, with_genes(GENOME, *whole), with_genes(GENOME, *broken))
    assert fates["cause"].dropna().to_dict() == {"after151": "early stop", "after152": "early stop"}


def test_a_coding_sequence_that_only_its_dna_can_carry_is_judged_too(tmp_path):
    whole = {
        name: make_gene(name, name, [300, 300]).changed(1, "GTAAGCAG") for name in ("same", "shift", "stop")
    }
    second = {name: gene.pieces[2][1] for name, gene in whole.items()}
    broken = [
        *evolved([whole["same"]], 0.02, seed=1),
        whole["shift"].changed(2, second["shift"][:100] + second["shift"][140:]),
        whole["stop"].changed(2, second["stop"][:60] + "TAA" + second["stop"][63:]),
    ]
    fates, _ = lift(tmp_path, with_genes(GENOME, *whole.values()), with_genes(GENOME, *broken))
    assert fates["cause"].dropna().to_dict() == {"shift": "frameshift", "stop": "early stop"}


def test_a_start_or_a_stop_that_has_moved_is_found_anew(tmp_path):
    gene = make_gene("x", 17, [450], strand="+")
    bases = gene.pieces[0][1]
    moved = gene.changed(0, "ATGGCCGCCGCC" + bases[3:-3] + "GCCGCCGCCTGA")
    two = [*GENOME, "TAA", moved, random_dna(300, 18)]
    fates, genes = lift(tmp_path, with_genes(GENOME, gene), two)
    assert (genes["x"], fates.loc["x", "status"]) == (laid_out(two)[1]["x"], "intact")


@pytest.mark.parametrize("turned", [False, True])
def test_a_bacterium_is_lifted_by_its_code_and_across_its_origin(tmp_path, turned):
    one = make_genome(12, seed=19, sizes=[600])
    one = [
        part
        if isinstance(part, str)
        else part.changed(0, "GTG" + part.pieces[0][1][3:90] + "TGA" + part.pieces[0][1][93:])
        for part in one
    ]
    bases, genes = laid_out(one)[0]["chr"], laid_out(one)[1]
    cut = genes["g5"][2][0][0] + 200
    rotated = "".join("A" if at % 1000 == 200 else letter for at, letter in enumerate(bases))
    rotated = rotated[cut:] + rotated[:cut]
    two = [reverse_complement(rotated) if turned else rotated]
    fates, lifted = lift(tmp_path, one, two, genetic_code=4, proteins=tmp_path / "b.faa")
    assert set(fates["status"]) == {"intact"}
    start = len(bases) - (399 if turned else 201)
    assert lifted["g5"][2] == [(start + 1, start + 600)]
    assert "Is_circular=true" in (tmp_path / "b.gff3").read_text()
    proteins = ["".join(record.split("\n")[1:]) for record in (tmp_path / "b.faa").read_text().split(">")[1:]]
    assert {(len(protein), protein[30], "*" in protein) for protein in proteins} == {(199, "W", False)}


def test_a_gene_is_intact_if_any_isoform_is_and_each_has_its_own_rows(tmp_path):
    gene = make_gene("x", 9, [150, 120, 90, 150], strand="-")
    one = with_genes(GENOME, gene)
    two = with_genes(
        GENOME[:3] + GENOME[4:], gene.changed(2, gene.pieces[2][1][:60] + "TGA" + gene.pieces[2][1][63:])
    )
    genes = laid_out(one)[1]
    chrom, strand, coding, _ = genes["x"]
    genes["short"] = chrom, strand, *[[*coding[:2], coding[3]]] * 2
    lines = gff_text(genes).replace("Parent=short\n", "Parent=x\n").splitlines(keepends=True)
    annotation = "".join(line for line in lines if not line.endswith("ID=short\n"))
    paths = {"database": tmp_path / "pair.duckdb", "fates": tmp_path / "fates.tsv"}
    fates, _ = lift(tmp_path, one, two, annotation, **paths)

    assert fates.loc["x", ["status", "mutations"]].tolist() == ["intact", "early stop (exon 2, codon 71)"]
    assert set(fates["mutations"].drop("x")) == {""}
    position = laid_out(two)[1]["x"][2][2][1] - 61
    rows = list(orthoduck.open(paths["database"]).rows("FROM lifted_mutation"))[1:]
    assert rows == [("x", "x.t", "early stop", 2, 71, "chr", position, True, 0)]
    table = pd.read_csv(paths["fates"], sep="\t", keep_default_na=False)
    assert list(table.columns) == list(fates.columns)
    assert (
        table[["gene", "status", "mutations"]].values.tolist()
        == fates[["gene", "status", "mutations"]].values.tolist()
    )
    assert fates.loc["g1", "status"] == "lost"


def test_a_truncated_gene_and_its_tandem_paralog_each_keep_their_locus(tmp_path):
    gene = make_gene("x", 11, [210, 210, 210, 210], strand="+")
    paralog = evolved([gene], 0.1, 12)[0]._replace(name="y")
    two = evolved(with_genes(GENOME, gene._replace(pieces=gene.pieces[:4]), paralog), 0.02, seed=13)
    fates, genes = lift(tmp_path, with_genes(GENOME, gene, paralog), two)
    assert fates.loc[["x", "y"], "status"].tolist() == ["changed", "intact"]
    assert genes["y"] == laid_out(two)[1]["y"]


def test_a_programmed_frameshift_stays_and_a_mended_error_goes(tmp_path):
    names = "kept", "mended", "longer"
    whole = [make_gene(name, name, [150, 450], strand="+") for name in names]
    kept, mended, longer = (gene.changed(1, "C") for gene in evolved(whole, 0, seed=1, silent=0.1))
    longer = longer.changed(2, longer.pieces[2][1][:-3] + "CAAGCCTAA")
    two = with_genes(GENOME, kept, mended.changed(1, ""), longer)
    fates, genes = lift(tmp_path, with_genes(GENOME, *(gene.changed(1, "C") for gene in whole)), two)
    expected = laid_out(two)[1]
    assert set(fates["status"]) == {"intact"}
    assert (genes["kept"], genes["longer"]) == (expected["kept"], expected["longer"])
    assert genes["mended"][2:] == (expected["mended"][3],) * 2
    assert fates.loc["longer", "mutations"] == "lost stop codon (exon 2, codon 200)"


@pytest.mark.parametrize("strand", "+-")
def test_a_stop_that_a_tail_completes_stays_and_so_does_only_a_true_selenocysteine(tmp_path, strand):
    plain = {name: make_gene(name, name, [450], strand=strand) for name in ("tail", "sec", "cys")}
    bases = {name: gene.pieces[0][1] for name, gene in plain.items()}

    def genome(cys_codon, third):
        own = {
            "tail": bases["tail"][:6] + third + bases["tail"][9:-2],
            "sec": bases["sec"][:6] + third + bases["sec"][9:210] + "TGA" + bases["sec"][213:],
            "cys": bases["cys"][:210] + cys_codon + bases["cys"][213:],
        }
        return [
            *GENOME,
            *(part for name in own for part in (plain[name].changed(0, own[name]), "C" * 9 + "G" * 9)),
        ]

    one, two = genome("TGA", "AAA"), genome("TGC", "CCC")
    genes = laid_out(one)[1]
    annotation = gff_text(genes)
    for name, first, last, residue in (
        ("tail", 447, 447, "TERM"),
        ("sec", 210, 212, "Sec"),
        ("cys", 210, 212, "Sec"),
    ):
        start, end = genes[name][2][0]
        place = (
            f"{start + first}..{start + last}"
            if strand == "+"
            else f"complement({end - last}..{end - first})"
        )
        row = f"CDS\t{start}\t{end}\t.\t{strand}\t.\tParent={name}.t"
        annotation = annotation.replace(row, f"{row};transl_except=(pos:{place}%2Caa:{residue})")
    fates, written = lift(tmp_path, one, two, annotation)
    assert (written, set(fates["mutations"])) == (laid_out(two)[1], {""})
    assert sorted(re.findall(r"aa:(\w+)", (tmp_path / "b.gff3").read_text())) == ["Sec", "TERM"]


def test_a_truncated_gene_is_not_moved_to_a_whole_paralog_that_no_gene_claims(tmp_path):
    gene = make_gene("x", 11, [300, 300, 210, 210], strand="+")
    paralog = evolved([gene], 0.2, 12)[0]._replace(name="y", strand="-")
    two = evolved(with_genes(GENOME, gene._replace(pieces=gene.pieces[:4]), paralog), 0.02, seed=13)
    fates, _ = lift(tmp_path, with_genes(GENOME, gene), two)
    assert fates.loc["x", ["status", "cause", "strand"]].tolist() == ["changed", "lost exon", "+"]
