"""What an annotation says is wrong with a gene, in each dialect."""

import pytest

from orthoduck.readers.annotations import gff, read_annotation


def rows(gene="", *cdss, source="tool", kind="gene"):
    """A gene with a transcript for each of `cdss`, which are further attributes."""
    lines = [f"chr\t{source}\t{kind}\t1\t90\t.\t+\t.\tID=g;{gene}"]
    for number, own in enumerate(cdss or [""]):
        lines.append(f"chr\t{source}\tmRNA\t1\t90\t.\t+\t.\tID=t{number};Parent=g")
        lines.append(f"chr\t{source}\tCDS\t1\t30\t.\t+\t0\tID=c{number};Parent=t{number};{own}")
        lines.append(f"chr\t{source}\tCDS\t61\t90\t.\t+\t0\tID=c{number};Parent=t{number}")
    return "##gff-version 3\n" + "".join(line.rstrip(";") + "\n" for line in lines)


def flat_file(gene, cds, qualifier=""):
    features = f'     gene            {gene}\n{" " * 21}/locus_tag="g"\n'
    features += f'     CDS             {cds}\n{" " * 21}/locus_tag="g"\n'
    features += f"{' ' * 21}{qualifier}\n" if qualifier else ""
    return f"LOCUS       chr   90 bp    DNA\nFEATURES             Location/Qualifiers\n{features}//\n"


def prodigal(partial):
    return f"##gff-version 3\nchr\tProdigal\tCDS\t1\t90\t.\t+\t0\tID=1_1;partial={partial};start_type=ATG\n"


def gtf(*attributes):
    return "".join(
        f'chr\tx\tCDS\t1\t{90 - 3 * number}\t.\t+\t0\tgene_id "g"; transcript_id "t{number}"; {own}\n'
        for number, own in enumerate(attributes)
    )


@pytest.mark.parametrize(
    ("text", "flaw"),
    [
        (rows(), None),
        (rows(kind="pseudogene"), "pseudogene"),
        (rows("pseudo=true"), "pseudogene"),
        (rows("pseudo=false"), None),
        (rows("biotype=unprocessed_pseudogene"), "pseudogene"),
        (rows("biotype=polymorphic_pseudogene", kind="pseudogene"), None),
        (rows("", "pseudo=true", "pseudogene=unitary"), "pseudogene"),
        (rows("", "pseudo=true", ""), None),
        (rows("", "partial=true"), "partial"),
        (rows("", "start_range=.,1"), "partial"),
        (rows("", "partial=true", ""), None),
        (rows("partial=true;start_range=.,1"), None),
        (rows("pseudo=true", "pseudo=true;partial=true"), "pseudogene"),
        (rows("status=intact", source="orthoduck"), None),
        (rows("status=changed;cause=early stop,frameshift", source="orthoduck"), "early stop, frameshift"),
        (rows("status=partial;cause=gap;pseudo=true", source="orthoduck"), "partial"),
        (rows("status=partial"), None),
        (rows("status=changed;cause=curation"), None),
        (prodigal("00"), None),
        (prodigal("01"), "partial"),
        (gtf('partial "true";'), "partial"),
        (gtf('pseudo "true";', 'pseudo "true";'), "pseudogene"),
        (gtf('pseudo "true";', ""), None),
        (gtf("", 'pseudo "true";'), None),
        (flat_file("<1..>90", "1..90"), None),
        (flat_file("1..>90", "1..>90"), "partial"),
        (flat_file("1..90", "1..90", "/pseudo"), "pseudogene"),
        (flat_file("1..90", "1..90", '/pseudogene="unknown"'), "pseudogene"),
    ],
)
def test_a_stated_flaw_is_read(tmp_path, monkeypatch, text, flaw):
    path = tmp_path / "genes"
    path.write_text(text)
    for smallest_scanned in (0, gff.SMALLEST_SCANNED_BLOCK):
        monkeypatch.setattr(gff, "SMALLEST_SCANNED_BLOCK", smallest_scanned)
        for whole in (False, True):
            assert [gene.stated_flaw for gene in read_annotation(path, whole=whole).genes] == [flaw]
