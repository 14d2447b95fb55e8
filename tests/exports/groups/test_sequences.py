"""The sequences and alignments of groups, from genomes whose genes are known, and as programs read them."""

import gzip
import re

import pytest

import orthoduck
from benchmarks.alignments import read_rows
from orthoduck.exports.groups import alignments, sequences
from tests.database.released import write_released
from tests.helpers import assert_one_error, invoke, listing, tool
from tests.orthology.genomes import AMINO_ACID, codons, evolved, place, random_chromosome, write


def changed(parts, name, change):
    return [part._replace(letters=change(part.letters)) if part.name == name else part for part in parts]


def make_genomes():
    """In b, g1 lacks five codons. In c, g2 has a stop. d has g3 twice, and a has a gene of its own."""
    ancestor = random_chromosome(6, seed=1)
    left, right = evolved(ancestor, 0.04, "left"), evolved(ancestor, 0.04, "right")
    a, b, c, d = (evolved(own, 0.02, seed, 0.1) for seed, own in enumerate([left, left, right, right]))
    a += random_chromosome(1, seed=2, prefix="own")
    b = changed(b, "g1", lambda bases: bases[:150] + bases[165:])
    c = changed(c, "g2", lambda bases: bases[:150] + "TAA" + bases[153:])
    d += [evolved([d[place(d, "g3")]], 0.02, "copy")[0]._replace(name="copy"), d[0]]
    return {"a": a, "b": b, "c": c, "d": d}


GENOMES = make_genomes()
CDS = {
    f"{name}_{name}_{own.name}": own.letters for name, parts in GENOMES.items() for own in parts if own.name
}


def translated(bases):
    return "".join((AMINO_ACID | {"---": "-"})[codon] for codon in codons(bases)).removesuffix("*")


@pytest.fixture(scope="module")
def groups(tmp_path_factory):
    folder = tmp_path_factory.mktemp("genomes")
    for name, parts in GENOMES.items():
        write(folder, name, parts)
    orthoduck.groups(folder, out := tmp_path_factory.mktemp("groups"))
    return orthoduck.open(out / "groups.duckdb")


def exported(groups, format, folder, **options):
    count = groups.export(format, folder / format, **options)
    files = {path.name.split(".")[0]: read_rows(path.read_text()) for path in (folder / format).iterdir()}
    assert count == len(files)
    return files


def test_each_group_has_its_sound_genes_as_dna_and_as_protein(groups, tmp_path):
    dna, proteins = exported(groups, "cds", tmp_path), exported(groups, "proteins", tmp_path)
    assert sorted(map(len, dna.values())) == [3, 4, 4, 4, 4, 5]
    assert {name: bases for rows in dna.values() for name, bases in rows.items()} == {
        name: bases for name, bases in CDS.items() if name not in ("c_c_g2", "a_a_own0")
    }
    assert proteins == {group: {name: translated(CDS[name]) for name in rows} for group, rows in dna.items()}


def test_alignments_hold_every_codon_but_the_stop(groups, tmp_path):
    proteins = exported(groups, "protein-alignments", tmp_path)
    for group, rows in exported(groups, "codon-alignments", tmp_path).items():
        assert {name: translated(row) for name, row in rows.items()} == proteins[group]
        assert {name: row.replace("-", "") for name, row in rows.items()} == {
            name: CDS[name][:-3] for name in rows
        }
        assert len(set(map(len, rows.values()))) == 1
        for name, row in rows.items():
            assert re.findall("-+", row) == (["-" * 15] if name == "b_b_g1" else [])


@pytest.mark.parametrize(("min_genomes", "markers"), [(None, 5), (3, 6)])
def test_the_partitions_cut_the_core_into_the_markers(groups, tmp_path, min_genomes, markers):
    assert groups.export("core-codons", tmp_path / "core.fna.gz", min_genomes=min_genomes) == markers
    core = read_rows(gzip.decompress((tmp_path / "core.fna.gz").read_bytes()).decode())
    cut, reached = {}, 0
    for name, first, last in re.findall(
        r"DNA, (\w+) = (\d+)-(\d+)", (tmp_path / "core.fna.partitions").read_text()
    ):
        assert int(first) == reached + 1
        cut[name] = {own: part for own, row in core.items() if (part := row[reached : int(last)]).strip("-")}
        reached = int(last)
    assert {len(row) for row in core.values()} == {reached}
    assert cut == exported(groups, "codon-alignments", tmp_path, markers=True, min_genomes=min_genomes)


def test_small_batches_change_nothing(groups, tmp_path, monkeypatch):
    groups.export("core-codons", tmp_path / "whole")
    monkeypatch.setattr(sequences, "_SHARE_OF_MEMORY", 10**12)
    monkeypatch.setattr(alignments, "_RESIDUES_PER_ROUND", 1000)
    assert invoke("export", groups.path, "-f", "core-codons").stdout == (tmp_path / "whole").read_text()


def test_each_group_and_each_unassigned_gene_has_one_sound_representative(groups):
    dna, proteins = (
        read_rows(invoke("export", groups.path, "-f", f"representative-{kind}").stdout)
        for kind in ("cds", "proteins")
    )
    assert len({header.split()[0] for header in dna}) == 7
    assert dna == {header: CDS["_".join(header.split()[1:3])] for header in dna}
    assert proteins == {header: translated(bases) for header, bases in dna.items()}
    assert not {header.split()[2] for header in dna} & {"b_g1", "c_g2"}


@pytest.mark.parametrize(
    ("format", "flags", "model"), [("core-proteins", [], "PROTGAMMALG"), ("core-codons", ["-nt"], "GTRGAMMA")]
)
def test_fasttree_and_raxml_read_the_core(groups, tmp_path, format, flags, model):
    groups.export(format, tmp_path / "core")
    tree = tool("fasttree", "-quiet", "-noml", *flags, tmp_path / "core")
    assert re.search(r"\((a,b|b,a|c,d|d,c)\)", re.sub(r":[\d.]+", "", tree))
    options = f"-s core -q core.partitions -m {model} -n out -y -p 1 -T 2"
    assert "5 distinct models/data partitions" in tool("raxmlHPC", *options.split(), cwd=tmp_path)


def test_codeml_reads_a_codon_alignment(groups, tmp_path):
    groups.export("codon-alignments", tmp_path, groups="G1", markers=True)
    (path,) = tmp_path.iterdir()
    options = {
        "seqfile": path.name,
        "outfile": "out",
        "seqtype": 1,
        "runmode": -2,
        "model": 0,
        "NSsites": 0,
        "CodonFreq": 0,
        "omega": 0.4,
    }
    (tmp_path / "codeml.ctl").write_text("".join(f"{name} = {value}\n" for name, value in options.items()))
    tool("codeml", cwd=tmp_path, input="")
    assert len(re.findall(r"dN/dS= *\d", (tmp_path / "out").read_text())) == 6


def test_other_files_in_the_folder_stay_and_are_named(groups, tmp_path):
    (tmp_path / "OG0000099.faa").write_text("earlier")
    result = invoke("export", groups.path, "-f", "proteins", "--group", "OG0000001", "-o", tmp_path)
    assert listing(tmp_path) == ["OG0000001.faa", "OG0000099.faa"]
    assert "did not write: OG0000099.faa" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        ("-f cds", "Name a folder with -o"),
        ("-f cds -o DATABASE", "this is a file"),
        ("-f core-codons -o DATABASE", "this is a database"),
        ("-f paf", "Choose among proteins"),
        ("-f anchors", "`orthoduck compare` the two genomes"),
        ("-f paf --markers", "It is for groups.duckdb"),
        ("-f cafe --region1 chr", "--region1 does not apply"),
        ("-f cafe --markers", "It is for proteins"),
        ("-f cafe --group nothing", "no orthogroup has the id or name 'nothing'"),
        ("-f cds --min-genomes 3", "Give --markers too"),
        ("-f core-proteins --min-genomes 5", "Give a lower --min-genomes"),
    ],
)
def test_what_cannot_be_exported_is_explained(groups, arguments, phrase):
    words = [groups.path if word == "DATABASE" else word for word in arguments.split()]
    assert_one_error(invoke("export", "-q", groups.path, *words), phrase)


def test_older_files_give_what_they_hold(tmp_path):
    old = write_released(tmp_path / "groups.duckdb", "groups 1")
    assert orthoduck.open(old).export("protein-alignments", tmp_path / "aligned") == 1
    assert len(invoke("export", old, "-f", "cafe").stdout.splitlines()) == 2
    assert_one_error(invoke("export", old, "-f", "core-codons"), "run `orthoduck groups` again")
    pair = write_released(tmp_path / "pair.duckdb", "pair 5")
    assert_one_error(invoke("export", pair, "-f", "cafe"), "this is a pair")
