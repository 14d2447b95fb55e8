import csv
import gzip
import io
from importlib.resources import files
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck import OrthoduckError
from orthoduck.exports.orthoxml import Group, write_orthoxml
from orthoduck.exports.spreadsheet import spreadsheet_line
from tests.exports.samples import exported, fields
from tests.helpers import compare, mutate, random_dna, tool

XML = "{http://orthoXML.org/2011/}"
ODD_IDS = ["=1+1", "+1+1", "-1+1", "@SUM(1,1)", '="a"&"b"', "#first", "two words", "<é>&'", "twice", "twice"]


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """Orthologs with awkward ids in genome 1, each on a sequence of its own."""
    folder = tmp_path_factory.mktemp("odd")
    one = {f"s{place}": random_dna(400, place) for place in range(len(ODD_IDS))}
    for name, ids in (("one", ODD_IDS), ("two", [f"plain{place}" for place in range(len(ODD_IDS))])):
        lines = [f"s{place}\t10\t390\t{gene}\t0\t+\n" for place, gene in enumerate(ids)]
        (folder / f"{name}.bed").write_text("".join(lines), encoding="utf-8")
    two = {name: mutate(letters, 0.01) for name, letters in one.items()}
    return compare(folder, one, two, genes1=folder / "one.bed", genes2=folder / "two.bed", threads=1)


def pairs(frame):
    return sorted(zip(frame.gene1, frame.gene2, strict=True))


def table(text):
    return list(csv.DictReader(io.StringIO(text), delimiter="\t"))


def validate(path):
    tool("xmllint", "--noout", "--nonet", "--schema", files("orthoxml") / "schemas/orthoxml-0.3.xsd", path)


@pytest.mark.parametrize("method", ["best", "rbh"])
def test_the_table_holds_the_calls_and_the_places_of_their_genes(example, method):
    rows, calls = table(exported(example, "tsv", method=method)), example.orthologs(method)
    assert sorted((row["gene1"], row["gene2"]) for row in rows) == pairs(calls) != []
    assert ("evidence" in rows[0]) == (method == "best")
    genes = example.genes().set_index("gene_id")
    for row in rows:
        for side in "12":
            place = genes.loc[row[f"gene{side}"], ["chrom", "start", "end", "strand"]]
            assert [row[column + side] for column in place.index] == list(map(str, place))


def test_regions_choose_the_genes_that_overlap_them(example):
    genes = example.genes(2).query("chrom == 'chr2' and start < 30000 and end > 20000")
    chosen = table(exported(example, "tsv", region1="chr2", region2="chr2:20000-30000"))
    assert sorted(row["gene2"] for row in chosen) == sorted(genes.gene_id) != []
    lines = fields(exported(example, "gene-bed", genome=2, region2="chr2:20000-30000"))
    assert [line[3] for line in lines] == list(genes.gene_id)
    assert table(exported(example, "tsv", region1="chr1", region2="chr2")) == []


def test_gnumeric_runs_no_gene_id_as_a_formula(odd, tmp_path):
    def formulas(text):
        (tmp_path / "table.tsv").write_text(text, encoding="utf-8")
        tool("ssconvert", "table.tsv", "table.gnumeric", cwd=tmp_path)
        book = ElementTree.fromstring(gzip.decompress((tmp_path / "table.gnumeric").read_bytes()))
        return [cell.text for cell in book.findall(".//{*}Cell") if "ValueType" not in cell.attrib]

    text = exported(odd, "tsv")
    assert formulas(text) == []
    assert "=1+1" in formulas(text.replace("'=", "="))
    expected = [f"'{gene}" if gene[0] in "=+-@" else gene for gene in ODD_IDS]
    assert [row["gene1"] for row in table(text)] == expected


@given(st.lists(st.text('=+-@ \t\n\r,;"a1', max_size=6), min_size=2, max_size=4))
def test_no_cell_opens_a_formula_however_the_line_is_split(values):
    line = spreadsheet_line(values)
    (cells,) = csv.reader([line], delimiter="\t")
    assert len(cells) == len(values)
    for cell, value in zip(cells, values, strict=True):
        assert cell.replace("'", "") == value.encode("unicode_escape").decode()
        parts = cell.replace(";", ",").split(",")
        assert cell in ("+", "-") or not any(part.lstrip(' "').startswith(tuple("=+-@")) for part in parts)


def test_numbers_stay_numbers():
    assert spreadsheet_line([-1.5, 3, None, True, "-"]) == "-1.5\t3\t\ttrue\t-\n"


def test_anchors_break_at_each_chromosome_and_set_the_inversion_apart(example):
    blocks = [fields(block) for block in exported(example, "anchors").split("###\n")[1:]]
    assert sorted((one, two) for block in blocks for one, two, _ in block) == pairs(example.orthologs())
    assert all(score.isdigit() for block in blocks for *_, score in block)
    one, two = ({f[3]: f for f in fields(exported(example, "gene-bed", genome=side))} for side in (1, 2))
    kinds = [{(one[a][0], two[b][0], one[a][5] == two[b][5]) for a, b, _ in block} for block in blocks]
    assert kinds == [
        {(f"chr{n}", f"chr{n}", same)} for n, same in ((1, True), (2, True), (2, False), (3, True))
    ]


def test_anchors_and_their_bed_agree_on_single_words_that_are_unique(odd):
    anchors = [line.split() for line in exported(odd, "anchors").splitlines() if not line.startswith("#")]
    genes = [line.split()[3] for line in exported(odd, "gene-bed").splitlines()]
    assert [gene for gene, _, _ in anchors] == genes
    assert genes[-5:] == ["%23first", "two%20words", "<é>&'", "twice", "twice~2"]


def test_orthoxml_is_valid_and_orthoxml_tools_finds_the_pairs(example, tmp_path):
    example.export("orthoxml", path := tmp_path / "pairs.orthoxml")
    validate(path)
    tool(
        "orthoxml-tools",
        "export-pairs",
        "ortho",
        "--infile",
        path,
        "--outfile",
        "pairs.tsv",
        "--id",
        "geneId",
        cwd=tmp_path,
    )
    found = fields((tmp_path / "pairs.tsv").read_text())
    assert sorted(tuple(sorted(pair)) for pair in found) == pairs(example.orthologs())


def test_orthoxml_keeps_odd_ids_as_they_are(odd, tmp_path):
    odd.export("orthoxml", path := tmp_path / "odd.orthoxml", method="rbh")
    validate(path)
    root = ElementTree.parse(path).getroot()
    ids = {gene.get("id"): gene.get("geneId") for gene in root.iter(f"{XML}gene")}
    groups = root.iter(f"{XML}orthologGroup")
    found = [tuple(ids[gene.get("id")] for gene in group.iter(f"{XML}geneRef")) for group in groups]
    assert sorted(found) == pairs(odd.orthologs("rbh"))


def test_orthoxml_stays_valid_with_namesakes_an_unused_species_and_control_characters(tmp_path):
    groups = [
        Group([(0, "a\x01"), (2, "b"), (3, "c")], 1e-7, {"note": "<&>"}),
        Group([(0, "d"), (2, "e")], 100),
    ]
    with (path := tmp_path / "groups.orthoxml").open("w", encoding="utf-8") as file:
        write_orthoxml(file, ["same", "unused", "same", "other"], groups)
    validate(path)
    root = ElementTree.parse(path).getroot()
    assert [species.get("name") for species in root.iter(f"{XML}species")] == [
        "same (1)",
        "same (3)",
        "other",
    ]
    assert [score.get("value") for score in root.iter(f"{XML}score")] == ["0", "100"]


def test_empty_orthoxml_is_refused(example, tmp_path):
    with pytest.raises(OrthoduckError, match="cannot be empty"):
        example.export("orthoxml", tmp_path / "none.orthoxml", region1="chr1", region2="chr2")
    assert list(tmp_path.iterdir()) == []
