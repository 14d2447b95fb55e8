"""Tables of positions whose columns are not in the order of BED."""

import pytest

from orthoduck import InputError
from orthoduck.readers.annotations import read_annotation


def read(tmp_path, text):
    (tmp_path / "genes").write_text(text)
    genes = read_annotation(tmp_path / "genes").genes
    return sorted((gene.gene_id, gene.sequence, gene.start, gene.end, gene.strand) for gene in genes)


@pytest.mark.parametrize("delimiter", ["\t", " ", ",", ";"])
@pytest.mark.parametrize("sequence", ["hs1", "7"])
@pytest.mark.parametrize("row", ["{sequence} {gene} {start} {end}", "{gene} {sequence} {start} {end}"])
@pytest.mark.parametrize("title", ["", "one two start end\n"])
def test_the_sequence_and_the_gene_may_come_in_either_order(tmp_path, delimiter, sequence, row, title):
    rows = [row.format(sequence=sequence, gene=f"g{at}", start=at + 11, end=at + 90) for at in (0, 100)]
    text = (title + "\n".join(rows)).replace(" ", delimiter)
    assert read(tmp_path, text) == [("g0", sequence, 10, 90, None), ("g100", sequence, 110, 190, None)]


def test_the_strand_is_a_fifth_column_or_the_order_of_the_ends(tmp_path):
    assert read(tmp_path, "c\ta\t11\t90\t+\t1\tx\nc\tb\t190\t111\n") == [
        ("a", "c", 10, 90, 1),
        ("b", "c", 110, 190, -1),
    ]


def test_a_bed_whose_genes_are_numbers_stays_a_bed(tmp_path):
    assert read(tmp_path, "c\t10\t90\t701\nc\t110\t190\t702\n") == [
        ("701", "c", 10, 90, None),
        ("702", "c", 110, 190, None),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c\ta\t11\t90\nc\tb\t111\n", "line 2: this line needs four columns"),
        ("c\ta\t1,001\t1,900\n", "line 1: the start is '1,001'"),
        ("c\ta\tNA\t90\n", "line 1: the start is 'NA'"),
    ],
)
def test_a_bad_line_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
