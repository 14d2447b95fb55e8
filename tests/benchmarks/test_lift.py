"""The score of lifted genes."""

from benchmarks.lift import false_alarms, read_fates, read_miniprot, score
from benchmarks.planting import RIGHT_STATUSES, is_right, plant
from tests.lifting.genomes import laid_out, lift, make_genome
from tests.lifting.stages import record


def test_a_gene_is_exact_placed_misplaced_or_missing():
    known = {name: [[("c", 100, 200), ("c", 300, 400)], [("c", 100, 400)]] for name in "ABCDE"}
    lifted = {
        "a": [[("c", 150, 400)], [("c", 100, 400)]],
        "b": [[("c", 300, 500)]],
        "c": [[("c", 301, 501)]],
        "d": [[("other", 100, 400)]],
        "f": [[("c", 100, 400)]],
    }
    assert score(lifted, known, list(zip("abcdef", "ABCDEF", strict=True))) == (5, 2, 1, 2)


def test_only_the_first_alignment_of_miniprot_counts(tmp_path):
    rows = [("mRNA", 1, 90), ("CDS", 61, 90), ("CDS", 1, 30), ("mRNA", 501, 590), ("CDS", 501, 590)]
    lines = (f"c\t.\t{kind}\t{start}\t{end}\t.\t-\t.\tTarget=a 1 20\n" for kind, start, end in rows)
    (tmp_path / "gff").write_text("##gff-version 3\n" + "".join(lines))
    assert read_miniprot(tmp_path / "gff") == {"a": [[("c", 0, 30), ("c", 60, 90)]]}


def test_a_false_alarm_is_a_known_gene_whose_main_row_is_changed_or_lost(tmp_path):
    rows = ["gene status", "a intact", "a changed", "b changed", "c lost", "d partial", "e lost"]
    (tmp_path / "fates").write_text("\n".join(rows).replace(" ", "\t"))
    assert false_alarms(read_fates(tmp_path / "fates"), list(zip("abcd", "ABCD", strict=True))) == 2


def test_each_kind_of_planted_mutation_gets_its_verdict_and_other_genes_get_none(tmp_path):
    genome = make_genome(70, seed=1, sizes=[240, 120, 130, 410])
    sequences, rows = laid_out(genome)
    genes = [record(name, *own) for name, own in rows.items()]
    mutated, planted = plant({"chr": sequences["chr"].encode()}, genes, set(rows), seed=1)
    fates, _ = lift(tmp_path, genome, [mutated["chr"].decode()])
    assert set(planted.values()) == set(RIGHT_STATUSES)
    assert all(is_right(kind, *fates.loc[gene, ["status", "mutations"]]) for gene, kind in planted.items())
    assert not any(is_right(kind, "intact", "") for kind in RIGHT_STATUSES if kind != "codon deleted")
    assert fates.drop(list(planted))[["status", "mutations"]].drop_duplicates().values.tolist() == [
        ["intact", ""]
    ]
