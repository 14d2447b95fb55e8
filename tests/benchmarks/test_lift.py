"""The score of lifted genes."""

from benchmarks.lift import read_miniprot, score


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
