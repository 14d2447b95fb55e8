"""However an alignment is packed, oriented or named, it gives the same runs."""

import gzip
import io
import re
import sys
import tarfile
from dataclasses import replace

import pytest

from orthoduck import InputError
from orthoduck.readers.alignments import blocks
from tests.evaluation.alignments import twin
from tests.evaluation.alignments.cases import WRITERS, as_axt, as_chain, as_maf, as_paf, maf_line
from tests.helpers import invoke, run
from tests.readers.packings import zipped

SAVED_AS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "untidy": lambda text: ("\ufeff# by a tool\n\n" + text.replace("\n", " \n").rstrip()).encode(),
}


def runs(pair, name=None):
    return twin.matches(pair.exact_runs(name))


def halves(case):
    return replace(case, alignments=case.alignments[:3]), replace(case, alignments=case.alignments[3:])


def tar_of(members, mode):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def ensembl_members(case):
    first, second = (as_maf(half, ("homo_sapiens.", "pan_troglodytes.")).encode() for half in halves(case))
    return {
        "README.maf": b"a note\n",
        "MD5SUM": b"0f x\n",
        "1.maf": first,
        "other.maf.gz": gzip.compress(second),
    }


def many_species(case, twin_of_human=False):
    """Rows in changing order, beside a species with the same names as genome 2 and other letters."""
    text = "track name=primates\n##maf version=1\n"
    for number, aligned in enumerate(case.alignments):
        one, two = case.rows(aligned)
        other = (*two[:5], two[5].translate(str.maketrans("ACac", "CAca")))
        lines = [maf_line(other, "gorilla."), maf_line(two, "chimp."), maf_line(one, "human.")]
        lines += [maf_line(one, "neanderthal.")] * twin_of_human
        text += f"# id: {number}\na\n" + "".join(lines[:: (-1) ** number]) + "i chimp.2a C 0 C 0\n\n"
        text += "a\n" + lines[0] + lines[2] + "e chimp.2a 0 5 + 900 I\n\n"
    return text


@pytest.mark.parametrize("file_format", WRITERS)
def test_each_format_is_told_by_content_however_it_was_saved(case, pair, add, file_format):
    for name, save in SAVED_AS.items():
        add(save(WRITERS[file_format](case)), name=name)
        assert runs(pair, name) == twin.exact_runs(case)
    assert set(pair.sql("SELECT format FROM alignment").format) == {file_format}


@pytest.mark.parametrize("file_format", WRITERS)
def test_an_alignment_of_genome_2_against_genome_1_is_turned_round(case, pair, add, said, file_format):
    add(WRITERS[file_format](case.swapped()))
    assert runs(pair) == twin.exact_runs(case)
    assert "swapped" in said.text


def test_sides_are_told_by_their_bases_when_names_and_lengths_are_alike(case, tmp_path):
    aligned = case.alignments[0]
    genome1, genome2 = {"c": case.genome1[aligned.chrom1]}, {"c": case.genome2[aligned.chrom2]}
    genome1["c"] = genome1["c"].ljust(len(genome2["c"]), "A")
    alike = replace(
        case, genome1=genome1, genome2=genome2, alignments=[replace(aligned, chrom1="c", chrom2="c")]
    )
    pair = alike.compare(tmp_path)
    (tmp_path / "net").write_text(as_chain(alike.swapped()))
    pair.add_alignment(tmp_path / "net")
    assert runs(pair) == twin.exact_runs(alike)


def test_sides_are_chosen_only_when_a_compared_sequence_turns_up(case, pair, add, said, monkeypatch):
    monkeypatch.setattr(blocks, "BATCH_BASES", 1)
    add("chain 1 chr9 50 + 0 20 chr8 50 + 0 20 1\n20\n\n" + as_chain(case.swapped()))
    assert runs(pair) == twin.exact_runs(case)
    assert f"1 of {len(case.alignments) + 1} records were left out" in said.text


@pytest.mark.parametrize("mode", ["w", "w:gz"])
def test_a_tar_gives_the_runs_of_all_its_alignments(case, pair, add, said, mode):
    add(tar_of(ensembl_members(case), mode), "hsap.v.ptro.lastz_net.tar.gz")
    assert runs(pair, "hsap.v.ptro.lastz_net") == twin.exact_runs(case)
    assert "README.maf, MD5SUM" in said.text


def test_a_folder_gives_the_runs_of_all_its_alignments(case, pair, tmp_path):
    (folder := tmp_path / "lastz_net").mkdir()
    for name, content in ensembl_members(case).items():
        (folder / name).write_bytes(content)
    pair.add_alignment(folder)
    assert runs(pair, "lastz_net") == twin.exact_runs(case)


@pytest.mark.parametrize("asked", [{}, {"species2": "chimp"}, {"species1": "human", "species2": "chimp"}])
def test_two_species_are_taken_from_many(case, pair, add, asked):
    add(many_species(case), **asked)
    assert runs(pair) == twin.exact_runs(case)
    assert pair.sql("SELECT species1, species2 FROM alignment").values.tolist() == [["human", "chimp"]]


def test_blocks_of_other_species_at_the_start_are_no_misfits(case, pair, add, said, monkeypatch):
    monkeypatch.setattr(blocks, "BATCH_BASES", 1)
    add("a\ns human.1 0 1 + 262 N\ns gorilla.2a 0 1 + 7 A\n" * 50 + many_species(case))
    assert runs(pair) == twin.exact_runs(case)
    assert "left out" not in said.text


def test_the_user_chooses_between_species_that_both_fit(case, pair, add):
    with pytest.raises(InputError, match=r"neanderthal.*--species1"):
        add(many_species(case, twin_of_human=True))
    add(many_species(case, twin_of_human=True), species1="neanderthal")
    assert runs(pair) == twin.exact_runs(case)


def test_a_species_name_may_hold_a_dot(case, pair, add):
    add(as_maf(case, ("GCF_1.40.", "GCF_2.1.")), species1="GCF_1.40", species2="GCF_2.1")
    assert runs(pair) == twin.exact_runs(case)


def test_every_copy_of_a_species_in_a_block_is_paired(case, pair, add):
    aligned = case.alignments[0]
    one, two = case.rows(aligned)
    add("a\n" + maf_line(one, "human.") + maf_line(two, "chimp.") * 2)
    assert pair.sql("SELECT records FROM alignment").records[0] == 2
    assert runs(pair) == twin.exact_runs(replace(case, alignments=[aligned]))


def test_ucsc_names_are_matched_to_ensembl_names(case, pair, add, said):
    genome1 = {f"chr{name}": text for name, text in case.genome1.items()}
    alignments = [replace(aligned, chrom1=f"chr{aligned.chrom1}") for aligned in case.alignments]
    add(as_axt(replace(case, genome1=genome1, alignments=alignments)))
    assert runs(pair) == twin.exact_runs(case)
    assert "names were matched" in said.text


def test_hard_masked_text_is_cut_by_the_bases_of_the_genome(case, pair, add):
    hard = {name: "".join("N" if x.islower() else x for x in text) for name, text in case.genome1.items()}
    add(as_axt(replace(case, genome1=hard)))
    assert runs(pair) == twin.exact_runs(case)


def test_paf_needs_no_cigar_for_an_exact_match_or_an_unmapped_query(case, pair, add):
    lines = ["lost\t9\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0"]
    for chrom1, start1, chrom2, start2, length, strand in twin.exact_runs(case):
        query = (chrom2, len(case.genome2[chrom2]), start2, start2 + length)
        target = (chrom1, len(case.genome1[chrom1]), start1, start1 + length)
        lines.append("\t".join(map(str, (*query, strand, *target, length, length, 255))))
    add("\n".join(lines))
    assert runs(pair) == twin.exact_runs(case)


def test_a_name_is_replaced_and_the_others_stay(case, pair, add):
    first, second = halves(case)
    add(as_maf(case), name="it's mine")
    add(as_paf(second), "other.paf")
    add(as_chain(first), name="it's mine")
    assert runs(pair, "it's mine") == twin.exact_runs(first)
    assert runs(pair, "other") == twin.exact_runs(second)
    with pytest.raises(InputError, match=r"several alignments.*it's mine, other"):
        pair.net_concordance()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_need_not_be_utf8(case, pair, add):
    add(as_chain(case), "caf\udce9.chain")
    assert runs(pair, "caf\\xe9") == twin.exact_runs(case)


def test_the_commands_read_a_pipe_and_print_the_tables(case, pair):
    added = run("add-alignment", pair.path, "-", "--name", "piped", input=as_axt(case))
    assert added.returncode == 0, added.stderr
    for name, method in (("net-concordance", pair.net_concordance), ("exact-runs", pair.exact_runs)):
        expected = method(min_length=12).to_csv(sep="\t", index=False, lineterminator="\n")
        assert invoke(name, pair.path, "piped", "--min-length", 12).stdout == expected


@pytest.mark.parametrize(
    "species", [("HG002.1", "HG002.2"), ("A.thaliana", "A.lyrata"), ("GCF_1.1", "v.1.0"), ("one", "t.wo")]
)
def test_a_species_may_hold_dots(pair, add, case, species):
    add(as_maf(case), name="plain")
    add(as_maf(case, [f"{name}." for name in species]), name="dotted")
    assert runs(pair, "dotted") == runs(pair, "plain")
    assert list(pair.rows("SELECT species1, species2 FROM alignment WHERE name = 'dotted'"))[1] == species


def test_a_zip_of_blocks_that_open_as_ensembl_writes_them(pair, add, case):
    add(as_maf(case), name="plain")
    texts = [re.sub(r"(?m)^a.*", "a# id: 71\n score=9", as_maf(half)).encode() for half in halves(case)]
    add(zipped({"README": b"a note", "one": texts[0], "two": gzip.compress(texts[1])}), name="ensembl")
    assert runs(pair, "ensembl") == runs(pair, "plain")
