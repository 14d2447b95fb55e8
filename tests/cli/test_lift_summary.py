"""The closing lines of `lift`."""

from orthoduck.api.lift import FateRow, LiftResult
from orthoduck.cli.lift_summary import summary_lines


def row(gene, status, cause=None, copy=0):
    return FateRow(gene, None, copy, 1, status, cause, *[None] * 9, mutations="", copy_type=None)


def test_coding_genes_are_counted_apart_and_the_causes_add_up():
    causes = ["frameshift, early stop", "frameshift", "early stop", "lost exon", "shortened"]
    coding = [row(f"g{number}", "changed", cause) for number, cause in enumerate(causes)]
    rows = [*coding, row("g0", "intact", copy=1), row("rna", "intact")]
    lines = [" ".join(line.split()) for line in summary_lines(LiftResult(rows, {own.gene for own in coding}))]
    assert lines[:3] == [
        "Coding 5 genes",
        "Intact 0 0.0%",
        "Changed 5 100.0% 2 frameshift; 1 early stop; 1 lost exon; 1 other",
    ]
    assert (lines[6:8], lines[-1]) == (["Noncoding 1 genes", "Intact 1 100.0%"], "Copies 1")
