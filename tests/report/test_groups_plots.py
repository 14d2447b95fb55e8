"""The figures that `plot` saves from the database of a folder."""

import base64
import re
import struct
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import orthoduck
from orthoduck.database.files import reading_any
from orthoduck.report.groups import matrix, plots, ribbons, riparian, species_tree
from orthoduck.report.groups.species import SpeciesTree
from orthoduck.report.groups.svg import shortened, text_width
from tests.database.released import write_released
from tests.helpers import assert_one_error, invoke
from tests.report.folders import MARKUP, SVG, changed

REVERSE_D = (
    "UPDATE gene SET start = 99000 - \"end\", \"end\" = 99000 - start, strand = '-' WHERE genome = 'd'"
)


def parsed(figure):
    return ElementTree.fromstring(figure.svg)


def texts(element):
    return [text.text for text in element.iter(f"{SVG}text")]


def tree_rows(figure):
    groups = parsed(figure).iterfind(f"{SVG}g[@class='row']")
    return {group.get("data-node"): texts(group)[1:] for group in groups}


def test_the_species_tree_gives_each_branch_its_gains_losses_duplications_and_genes(four):
    assert list(tree_rows(four.plot()).items()) == [
        ("a", ["0", "0", "0", "12"]),
        ("N1", ["1", "0", "1", "12"]),
        (MARKUP, ["0", "1", "0", "11"]),
        ("N0", ["0", "10"]),
        ("c", ["0", "0", "0", "11"]),
        ("N2", ["1", "0", "0", "11"]),
        ("d", ["0", "0", "0", "11"]),
    ]
    assert list(tree_rows(four.plot(genomes=["d", "c"]))) == ["c", "N2", "d"]
    assert list(tree_rows(four.plot(genomes="N2"))) == ["c", "N2", "d"]
    assert list(tree_rows(four.plot(genomes="d"))) == ["d"]


@pytest.mark.parametrize("most", [2, 4, 7])
def test_collapsed_clades_keep_every_genome_and_every_event(seven, monkeypatch, most):
    monkeypatch.setattr(species_tree, "MOST_TIPS", most)
    with reading_any(seven.path) as database:
        tree = SpeciesTree(database)
    rows = species_tree.tree_rows(tree, tree.nodes[0])
    tips = [row.node for row in rows if row.is_tip]
    assert len(tips) == most
    assert [leaf for tip in tips for leaf in range(tip.first_leaf, tip.end_leaf)] == list(range(7))
    totals = seven.summary().iloc[0][["gains", "losses", "duplications"]].tolist()
    assert [sum(row.events[kind] or 0 for row in rows) for kind in range(3)] == totals
    assert ("collapsed clade" in seven.plot().svg) == (most < 7)


@pytest.mark.parametrize("length", ["NULL", "0"])
def test_trees_without_lengths_have_no_scale(four, tmp_path, length):
    updates = [f"UPDATE {table} SET length = {length}" for table in ("species_node", "gene_tree_node")]
    found = orthoduck.open(changed(four.path, tmp_path / "groups.duckdb", *updates))
    for kind, group in (("species-tree", None), ("gene-tree", "a1")):
        assert "substitutions" in four.plot(kind, group=group).svg
        assert "substitutions" not in found.plot(kind, group=group).svg


def drawn_cells(figure):
    cells = {}
    for path in parsed(figure).iterfind(f".//{SVG}path[@data-status]"):
        for column, row, length in re.findall(r"M(\d+) (\d+)h(\d+)", path.get("d")):
            cells |= {(int(row), int(column) + step): path.get("data-status") for step in range(int(length))}
    return cells


def test_the_matrix_draws_each_status_in_the_order_of_the_tree(four):
    figure = four.plot("presence")
    cells = drawn_cells(figure)
    assert [[cells.get((row, column), "absent") for row in range(4)] for column in range(3)] == [
        ["present", "present", "unannotated", "broken"],
        ["present", "absent", "present", "present"],
        ["partial", "unknown", "present", "present"],
    ]
    shown = texts(parsed(figure))
    assert [shown[0], *shown[2:5]] == ["a", "c", "d", "9 in all"]
    assert shown[5:9] == ["3 vary", "twin", four.plot(group="a4").name, "twin"]
    assert {"present (43)", "absent (1)", "broken (1)"} <= set(shown)
    assert texts(parsed(four.plot("presence", genomes="N2")))[:3] == ["c", "d", "11 in all"]


def test_the_matrix_holds_the_view_presence(seven):
    with reading_any(seven.path) as database:
        tree = SpeciesTree(database)
        loaded = matrix.load_matrix(database, tree, range(7))
    table = seven.sql("FROM presence").pivot(index="genome", columns="orthogroup", values="status")
    expected = table.loc[tree.genomes].to_numpy()
    assert (np.array(list(matrix.STATUSES))[loaded.statuses] == expected).all()
    assert sorted(loaded.drawn) == np.flatnonzero((expected != "present").any(axis=0)).tolist()
    assert drawn_cells(seven.plot("presence")) == {
        cell: status for cell, status in np.ndenumerate(expected[:, loaded.drawn]) if status != "absent"
    }


def test_a_matrix_of_too_many_shapes_becomes_an_image_and_says_what_it_leaves_out(four, monkeypatch):
    monkeypatch.setattr(matrix, "MOST_SHAPES", 1)
    monkeypatch.setattr(matrix, "MOST_IMAGE_COLUMNS", 2)
    monkeypatch.setattr(matrix, "MOST_GENOMES", 3)
    root = parsed(four.plot("presence"))
    png = base64.b64decode(root.find(f".//{SVG}image").get("href").partition(",")[2])
    assert struct.unpack(">II", png[16:24]) == (2, 3)
    second_row = zlib.decompress(png[41:-16])[7:14]  # present and absent, and then unknown
    assert list(second_row) == [0, (0x0B + 255) // 2, (0x3C + 255) // 2, (0x6B + 255) // 2, 0xD5, 0xD5, 0xD5]
    notes = " ".join(texts(root))
    assert "every 2 columns are averaged" in notes
    assert "3 of 4 genomes" in notes


def loaded_riparian(path, genomes, reference=None):
    with reading_any(path) as database:
        return ribbons.load_riparian(database, genomes, reference)


def test_the_ribbons_hold_the_pairs_of_the_blocks(seven):
    genomes = seven.sql("SELECT genome FROM genome LIMIT 3")["genome"].tolist()
    plot = loaded_riparian(seven.path, genomes)
    for row in (0, 1):
        blocks = seven.blocks(by="genes", genomes=genomes[row : row + 2])
        expected = blocks.groupby(["chrom1", "chrom2", "strand"])["genes"].sum().to_dict()
        drawn = dict.fromkeys(expected, 0)
        for own in plot.ribbons:
            if own.above.chromosome.row == row:
                drawn[own.above.chromosome.name, own.below.chromosome.name, "+-"[own.is_reverse]] += own.genes
        assert drawn == expected != {}


def test_a_sequence_that_runs_backwards_is_turned_round(four, tmp_path):
    path = changed(four.path, tmp_path / "groups.duckdb", REVERSE_D)
    plot = loaded_riparian(path, ["c", "d", "a"])
    assert [row[0].is_flipped for row in plot.rows] == [False, True, False]
    assert [(own.is_reverse, own.is_twisted()) for own in plot.ribbons] == [(True, False)] * 2
    assert [own.below.drawn_ends() for own in plot.ribbons if own.below.chromosome.row == 1] == [(0, 12)]
    assert "drawn reversed" in orthoduck.open(path).plot("riparian").svg


def test_an_inversion_is_a_twisted_ribbon_of_its_own_colour(four, tmp_path):
    path = changed(four.path, tmp_path / "groups.duckdb", REVERSE_D)
    plot = loaded_riparian(path, ["c", "d"])
    plot.rows[1][0].is_flipped = False
    root = ElementTree.fromstring(riparian.draw_riparian(plot))
    (ribbon,) = root.find(f"{SVG}g[@class='ribbons']")
    upper_left, lower_start, lower_end = map(
        float, re.match(r"M(\S+) .* (\S+) \S+H(\S+?)C", ribbon.get("d")).groups()
    )
    assert ribbon.get("fill") == riparian.ORANGE
    assert lower_start > lower_end
    assert lower_start > upper_left


def test_sequences_follow_their_partners_in_the_reference(seven, tmp_path):
    one, two = seven.sql(
        "SELECT genome FROM species_node WHERE genome IS NOT NULL "
        "QUALIFY count(*) OVER (PARTITION BY parent) = 2 ORDER BY node_key LIMIT 2"
    )["genome"]
    renames = [
        f"UPDATE gene SET chrom = {names}[chrom[-3]::INT + 1] WHERE genome = '{genome}'"
        for genome, names in ((one, ["chrIX", "chrV", "chrX"]), (two, ["c10", "c2", "c1"]))
    ]
    path = changed(seven.path, tmp_path / "groups.duckdb", *renames)
    for reference, expected in enumerate(
        [[["chrV", "chrIX", "chrX"], ["c2", "c10", "c1"]], [["chrX", "chrV", "chrIX"], ["c1", "c2", "c10"]]]
    ):
        plot = loaded_riparian(path, [one, two], reference)
        assert [[own.name for own in row] for row in plot.rows] == expected


@given(st.lists(st.tuples(st.integers(-1, 2), st.integers(1, 7)), min_size=1, max_size=8))
def test_a_block_changes_colour_only_where_five_genes_in_a_row_agree(runs):
    sources = [source for source, length in runs for _ in range(length)]
    known = [(place, source) for place, source in enumerate(sources) if source != -1]
    expected = []
    for first, (place, source) in enumerate(known):
        is_run = [own for _, own in known[first : first + 5]] == [source] * 5
        if is_run and (not expected or expected[-1][1] != source):
            expected.append((place if expected else 0, source))
    commonest = max((source for _, source in known), key=sources.count, default=-1)
    assert ribbons.colour_parts(np.array(sources)) == (expected or [(0, commonest)])


def test_genomes_without_blocks_keep_their_large_sequences(four, tmp_path, monkeypatch):
    scatter = "UPDATE gene SET chrom = if(start < 5000, gene_id, 'big') WHERE genome = 'd'"
    path = changed(four.path, tmp_path / "groups.duckdb", scatter)
    monkeypatch.setattr(ribbons, "MOST_RIBBONS", 0)
    monkeypatch.setattr(ribbons, "_LARGE_SHARE", 0.3)
    plot = loaded_riparian(path, ["c", "d"])
    assert [[own.name for own in row] for row in plot.rows] == [["chr"], ["big"]]
    assert plot.sequences_left_out == 3
    assert "No two neighbouring genomes share a block" in riparian.draw_riparian(plot)


def test_chromosomes_that_meet_elsewhere_get_different_colours():
    reference = [ribbons.Chromosome(0, str(number), 100) for number in range(12)]
    fused = ribbons.Span(ribbons.Chromosome(1, "fused", 200), 0, 100)
    joins = [ribbons.Ribbon(ribbons.Span(own, 0, 100), fused, False, 100, own) for own in reference[::9]]
    colours = list(riparian._colours(reference, joins).values())
    assert len(set(colours[:9])) == 9
    assert colours[9] not in (colours[0], colours[8], colours[10])


def test_the_riparian_plot_says_what_it_leaves_out(four, tmp_path, monkeypatch):
    unplace = "UPDATE gene SET chrom = NULL, start = NULL, \"end\" = NULL WHERE genome = 'c'"
    found = orthoduck.open(changed(four.path, tmp_path / "groups.duckdb", unplace))
    monkeypatch.setattr(riparian, "MOST_GENOMES", 2)
    notes = " ".join(texts(parsed(found.plot("riparian"))))
    assert "2 of 3 genomes" in notes
    assert "left out: c." in notes
    assert texts(parsed(found.plot("riparian", genomes=["d", "a"])))[:3] == ["d", "chr", "a"]
    with pytest.raises(orthoduck.InputError, match="the proteins of c have no positions"):
        found.plot("riparian", genomes="N2")
    monkeypatch.setattr(ribbons, "MOST_RIBBONS", 1)
    assert "the 2 smallest ribbons" in " ".join(texts(parsed(four.plot("riparian", genomes="N0"))))


def test_a_gene_tree_is_found_by_its_id_or_by_a_gene_and_marks_its_duplication(four):
    figure = four.plot(group="A9")
    assert figure.svg == four.plot("gene-tree", group=figure.name.lower()).svg
    root = parsed(figure)
    assert texts(root)[:7] == [
        f"{figure.name} (abc): {MARKUP}",
        "a · a1",
        f"{MARKUP} · b1 (</script>)",
        "a · a9",
        f"{MARKUP} · b9",
        "c · c1",
        "d · d1",
    ]
    assert [title.text for title in root.iter(f"{SVG}title")] == ["Duplication on the branch above N1"]
    assert root.find(f"{SVG}path[@stroke-dasharray]").get("d").count("M") == 1


@given(st.text(min_size=1), st.integers(40, 200))
def test_a_name_is_shortened_only_as_far_as_needed_to_fit(name, room):
    short = shortened(name, room)
    assert text_width(short) <= room
    assert (short == name) == (text_width(name) <= room)


def test_control_characters_leave_the_svg_well_formed(four, tmp_path):
    rename = "UPDATE gene SET name = 'x' || chr(1) || 'y' WHERE gene_id = 'a2'"
    found = orthoduck.open(changed(four.path, tmp_path / "groups.duckdb", rename))
    assert "a · a2 (x y)" in texts(parsed(found.plot(group="a2")))


@pytest.mark.parametrize(
    ("arguments", "name", "start"),
    [
        ([], "groups.species-tree.png", b"\x89PNG"),
        (["presence", "-o", "m.pdf"], "m.pdf", b"%PDF"),
        (["riparian", "--genome", "a", "--genome", "d", "-o", "r.SVG"], "r.SVG", b"<svg"),
        (["gene-tree", "--group", "a1"], "groups.OG0000000.png", b"\x89PNG"),
    ],
)
def test_the_command_saves_each_kind(four, tmp_path, monkeypatch, arguments, name, start):
    monkeypatch.chdir(tmp_path)
    result = invoke("plot", changed(four.path, tmp_path / "groups.duckdb"), *arguments)
    assert result.returncode == 0, result.stderr
    saved = (tmp_path / name).read_bytes()
    assert saved.startswith(start)
    if name.endswith(".png"):
        assert struct.unpack(">I", saved[16:20]) == (2125,)  # 180 mm at 300 dots an inch
    if name.endswith(".pdf"):
        assert b"/MediaBox [0 0 510 " in saved  # 180 mm in points


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dot"], "Its plots are species-tree"),
        (["presence", "--region1", "chr"], "Its plots are species-tree"),
        (["gene-tree"], "needs --group"),
        (["presence", "--group", "a1"], "Leave it out"),
        (["--group", "a1", "--genome", "a"], "Leave out --genome"),
        (["--group", "zz"], "no orthogroup or gene is called 'zz'"),
        (["--group", "a5"], "is in no orthogroup"),
        (["--group", "twin"], "Name one of these orthogroups"),
        (["--genome", "aa"], "Did you mean 'a'?"),
        (["riparian", "--genome", "a"], "two genomes or more"),
        (["-o", "tree.jpg"], "must end in one of"),
    ],
)
def test_a_wrong_request_gets_one_message(four, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert_one_error(invoke("plot", four.path, *arguments), message)
    assert not list(tmp_path.iterdir())


def test_a_pair_has_none_of_these_plots(plain):
    for arguments in (["riparian"], ["--genome", "one"], ["--group", "OG0000000"]):
        assert_one_error(invoke("plot", plain.path, *arguments), "this database holds a pair")


def test_a_figure_too_tall_for_a_png_is_refused(four, tmp_path, monkeypatch):
    monkeypatch.setattr(plots, "_MOST_PNG_HEIGHT", 100)
    with pytest.raises(orthoduck.InputError, match="too tall for a PNG"):
        four.plot().save(tmp_path / "tree.png")


def test_a_file_without_trees_has_the_matrix_alone(tmp_path):
    old = orthoduck.open(write_released(tmp_path / "groups.duckdb", "groups 1"))
    genomes = old.sql("SELECT genome FROM genome ORDER BY genome")["genome"].tolist()
    assert texts(parsed(old.plot("presence")))[: len(genomes)] == genomes
    for arguments in ([], ["riparian"], ["--group", "OG0000000"]):
        assert_one_error(invoke("plot", old.path, *arguments), "built no trees", "`presence`")
