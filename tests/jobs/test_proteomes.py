import re

import pytest

import orthoduck
from tests.helpers import assert_one_error, fasta_text, invoke, listing, run
from tests.orthology.genomes import AMINO_ACID, codons, evolved, random_chromosome, write
from tests.readers.packings import zipped

GENES = 8


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """For each side its genome, annotation and proteins; and the true pairs."""
    folder, sides = tmp_path_factory.mktemp("proteomes"), []
    one = random_chromosome(GENES, 1)
    for name, parts in (("one", one), ("two", evolved(one, 0.05, 2))):
        genome, genes = write(folder, name, {"chr": parts})
        proteins = {
            f"{name}_{part.name}": "".join(map(AMINO_ACID.get, codons(part.letters)))
            for part in parts
            if part.name
        }
        (folder / f"{name}.faa").write_text(fasta_text(proteins))
        sides.append((genome, genes, folder / f"{name}.faa"))
    return sides


@pytest.fixture(scope="module")
def proteomes(files):
    (_, genes1, one), (_, genes2, two) = files
    return orthoduck.compare(one, two, one.with_suffix(".duckdb"), genes1=genes1, genes2=genes2, threads=1)


def calls(pair):
    return sorted(pair.orthologs()[["gene1", "gene2"]].itertuples(index=False, name=None))


def stored(pair):
    return list(
        pair.rows(
            'SELECT gene_id, start, "end", letters FROM gene JOIN protein USING (gene_key) ORDER BY gene_key'
        )
    )


def test_proteomes_give_the_genes_and_calls_of_their_genomes(files, proteomes, output):
    (one, genes1, _), (two, genes2, _) = files
    genomes = orthoduck.compare(one, two, output, genes1=genes1, genes2=genes2, threads=1)
    assert stored(proteomes) == stored(genomes)
    assert calls(proteomes) == calls(genomes)
    assert len(calls(proteomes)) == GENES


@pytest.mark.parametrize("kinds", [(0, 2), (2, 0)])
def test_an_annotated_genome_may_stand_beside_a_proteome(files, proteomes, output, kinds):
    inputs = [side[kind] for side, kind in zip(files, kinds, strict=True)]
    with pytest.raises(
        orthoduck.InputError, match=f"coding sequences are needed.*--genes{kinds.index(0) + 1}"
    ):
        orthoduck.compare(*inputs, output)
    assert listing(output.parent) == []
    mixed = orthoduck.compare(*inputs, output, genes1=files[0][1], genes2=files[1][1], threads=1)
    assert (stored(mixed), calls(mixed)) == (stored(proteomes), calls(proteomes))


def test_piped_proteins_without_positions_are_called_by_sequence_alone(files, proteomes, output):
    result = run("compare", "-", files[1][2], "-o", output, input=files[0][2].read_text())
    assert "rest on sequence alone" in result.stderr
    assert f"proteins of {GENES} genes, 0 placed" in result.stdout
    assert calls(orthoduck.open(output)) == calls(proteomes)


@pytest.mark.parametrize(
    "arguments",
    [
        "blocks",
        "rbhs",
        "control",
        "overlaps",
        "lengths",
        "exact-runs",
        "net-concordance",
        "add-alignment a.maf",
        "orthologs --method rbh",
        "why --method rbh",
        "concordance --method rbh",
        "annotate --genes1 a.bed",
        "export --format paf",
        "export --format chain",
        "export --format tsv --method rbh",
        "plot nems -o a.svg",
        "plot coverage -o a.svg",
    ],
)
def test_commands_that_need_dna_say_that_there_is_none(proteomes, arguments, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    command, *options = arguments.split()
    assert_one_error(invoke(command, proteomes.path, *options), "needs DNA, and there is none")


def test_what_needs_no_dna_works(proteomes, tmp_path):
    assert f"proteins of {GENES} genes, {GENES} placed" in invoke("summary", proteomes.path).stdout
    page = proteomes.report(tmp_path / "report.html").read_text()
    assert "There is no DNA" in page
    assert "found no match" not in page
    assert proteomes.export("anchors", tmp_path / "pair.anchors") == GENES
    assert len(proteomes.why()) == 0
    with pytest.raises(orthoduck.InputError, match="needs DNA"):
        proteomes.nems()


def test_a_package_of_ncbi_serves_as_genome_and_genes_or_as_proteins(files, proteomes, output):
    packages = [output.with_name("one.zip"), output.with_name("two.zip")]
    names = [("a_genomic.fna", "genomic.gff", "protein.faa"), (None, "genomic.gff", "protein.faa")]
    for package, own_names, paths in zip(packages, names, files, strict=True):
        members = zip(own_names, paths, strict=True)
        package.write_bytes(zipped({f"data/{name}": path.read_bytes() for name, path in members if name}))
    pair = orthoduck.compare(*packages, output, genes1=packages[0], genes2=packages[1], threads=1)
    assert calls(pair) == calls(proteomes)
    assert pair.summary()[["placed1", "placed2"]].isna().values.tolist() == [[True, False]]


def test_a_reference_may_name_the_isoforms(files, output):
    inputs = [output.with_name("one.faa"), output.with_name("two.faa")]
    for path, side in zip(inputs, files, strict=True):
        path.write_text(re.sub(r">.*", r"\g<0>.t1", side[2].read_text()))
    pair = orthoduck.compare(*inputs, output, threads=1)
    output.with_name("pairs.tsv").write_text("one_g1.t1\ttwo_g1.t1\n")
    pair.add_reference(output.with_name("pairs.tsv"))
    assert list(pair.rows("SELECT gene1, gene2 FROM reference_pair"))[1:] == [("one_g1", "two_g1")]


def test_each_gene_keeps_its_proteins_id(files, output):
    """Also through a later `annotate` of the other genome, and in OrthoXML."""
    (one, genes1, _), (two, genes2, proteins2) = files
    named = output.with_name("named.gff3")
    named.write_text(re.sub(r"(\tCDS\t.*(g\d+).*)", r"\1;protein_id=P_\2", genes1.read_text()))
    query = (
        "SELECT protein_id FROM protein JOIN gene USING (gene_key) WHERE gene_id LIKE '%_g1' ORDER BY genome"
    )
    pair = orthoduck.compare(one, two, output, genes1=named, genes2=genes2, threads=1)
    pair.annotate(genes2=genes2)
    assert list(pair.rows(query))[1] == ("P_g1",)
    isoforms = output.with_name("two.faa")
    isoforms.write_text(re.sub(r">.*", r"\g<0>.t1", proteins2.read_text()))
    pair = orthoduck.compare(one, isoforms, output.with_name("mixed"), genes1=named, threads=1)
    assert list(pair.rows(query))[1:] == [("P_g1",), ("two_g1.t1",)]
    pair.export("orthoxml", output.with_name("pair.xml"))
    assert 'geneId="two_g1" protId="two_g1.t1"' in output.with_name("pair.xml").read_text()


def test_cdss_are_translated_beside_a_proteome_and_named_as_the_cause_beside_dna(files, proteomes, output):
    (_, genes1, _), (two, genes2, proteins2) = files
    cdss = output.with_name("one.fa")
    parts = random_chromosome(GENES, 1)
    cdss.write_text(fasta_text({f"one_{part.name}": part.letters for part in parts if part.name}))
    with pytest.raises(orthoduck.InputError, match="transcripts or coding sequences"):
        orthoduck.compare(cdss, two, output, genes1=genes1, genes2=genes2, threads=1)
    pair = orthoduck.compare(cdss, proteins2, output, genes1=genes1, genes2=genes2, threads=1)
    assert stored(pair) == stored(proteomes)
