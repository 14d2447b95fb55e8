"""What counts as one gene, where rows are doubled, missing or tied in unusual ways."""

import pytest

from orthoduck import InputError
from orthoduck.readers.annotations.records import Part
from tests.readers.annotations.writing import genbank, gff, labels, pieces, places


def spans(annotation):
    return sorted(gene.spans for gene in annotation.genes)


def test_two_runs_of_a_gene_finder_without_gene_rows_stay_apart(read, caplog):
    ids = 'gene_id "1_g"; transcript_id "1_t";'
    rows = [("CDS", 1, 30), ("stop_codon", 31, 33), ("CDS", 101, 130), ("stop_codon", 131, 133)]
    annotation = read(gff(*(f"c {kind} {a} {b} + 0 {ids}" for kind, a, b in rows)))
    assert places(annotation) == [("1_g", "c", 0, 33, 1), ("1_g", "c", 100, 133, 1)]
    assert "has the id of another" in caplog.text


def test_a_repeated_id_of_parentless_cds_names_two_genes(read):
    annotation = read(gff("c CDS 1 30 + 0 ID=a", "c CDS 41 70 + 0 ID=b", "c CDS 101 130 + 0 ID=a"))
    assert [place[2] for place in places(annotation)] == [0, 100, 40]


IDS_OF_ROWS = {
    "GTF": ['gene_id "{0}"; transcript_id "{0}.t1";'] * 2,
    "GFF3": ["ID={0}.t1;Parent={0}", "Parent={0}.t1"],
}


@pytest.mark.parametrize("dialect", IDS_OF_ROWS)
def test_two_runs_with_rows_for_transcripts_alone_stay_apart(read, dialect):
    rows = [
        f"c {kind} {at + 1} {at + 30} + 0 {ids.format(name)}"
        for name, at in (("a", 0), ("b", 100), ("a", 200))
        for kind, ids in zip(("mRNA", "CDS"), IDS_OF_ROWS[dialect], strict=True)
    ]
    assert places(read(gff(*rows))) == [
        ("a", "c", 0, 30, 1),
        ("a", "c", 200, 230, 1),
        ("b", "c", 100, 130, 1),
    ]


@pytest.mark.parametrize("gene_rows", [[], ["c gene 1 90 + . g"]])
def test_a_transcript_with_a_bare_id_has_the_gene_that_its_pieces_name(read, gene_rows):
    rows = [
        f"c {kind} {span} + 0 {column}"
        for name, span in (("x", "1 90"), ("y", "31 120"))
        for kind, column in (("transcript", name), ("CDS", f'transcript_id "{name}"; gene_id "g";'))
    ]
    (gene,) = read(gff(*gene_rows, *rows)).genes
    assert (gene.gene_id, [cds.label for cds in gene.cdss]) == ("g", ["x", "y"])


def test_a_prefix_in_the_rows_of_pieces_alone_doubles_no_gene(read):
    ids = 'transcript_id "{0}g.t1"; gene_id "{0}g";'
    rows = ["c gene 1 90 + . g", f"c transcript 1 90 + . {ids.format('')}"]
    (gene,) = read(gff(*rows, f"c CDS 1 90 + 0 {ids.format('file_1_')}")).genes
    assert (gene.gene_id, len(gene.cdss)) == ("g", 1)


def test_a_space_may_follow_the_comma_between_parents(read):
    rows = ["c gene 1 90 + . ID=g", "c mRNA 1 90 + . ID=t;Parent=g", "c mRNA 1 90 + . ID=u;Parent=g"]
    annotation = read(gff(*rows, "c CDS 1 30 + 0 Parent=t, u", "c CDS 61 90 + 0 Parent=u"))
    assert pieces(annotation) == {"t": [(0, 30, 1, 0)], "u": [(0, 30, 1, 0), (60, 90, 1, 0)]}


def test_a_transposons_gene_and_a_selenocysteine_go_by_their_accessions(read):
    rows = ["c SO:0000111 1 90 + . ID=g", "c CDS 1 90 + 0 Parent=g", "c SO:0000885 31 33 + . Parent=g"]
    (gene,) = read(gff(*rows)).genes
    assert (gene.type, gene.cdss[0].recoded()) == ("transposable_element_gene", [(30, "Sec")])


def test_a_file_given_twice_holds_each_gene_once(read):
    text = gff("c gene 1 90 + . ID=g", "c mRNA 1 90 + . ID=t;Parent=g", "c CDS 1 90 + 0 Parent=t")
    annotation = read(text * 2)
    assert (places(annotation), pieces(annotation)) == ([("g", "c", 0, 90, 1)], {"t": [(0, 90, 1, 0)]})


def test_a_parentless_cds_in_an_intron_is_a_gene_of_its_own(read):
    rows = ["c gene 1 300 + . ID=g", "c CDS 1 30 + 0 Parent=g", "c CDS 271 300 + 0 Parent=g"]
    assert [place[0] for place in places(read(gff(*rows, "c CDS 101 130 + 0 ID=n")))] == ["g", "n"]


def test_one_gene_row_does_not_drop_the_features_that_have_none(read):
    rows = [
        "c gene 1 30 + . ID=g",
        "c CDS 41 70 + 0 ID=a",
        "c CDS 81 110 + 0 ID=b",
        "c tRNA 121 190 + . ID=t",
    ]
    assert set(labels(read(gff(*rows)))) == {"g", "a", "b", "t"}


def test_rnas_with_an_empty_gene_id_are_genes_each(read):
    ids = 'gene_id ""; transcript_id "unknown_transcript_1"; gbkey "tRNA"; exon_number'
    annotation = read(
        gff(f'c exon 1 9 + . {ids} "1";', f'c exon 21 29 + . {ids} "2";', f'c exon 51 59 + . {ids} "1";')
    )
    assert [(g.start, g.end, g.biotype) for g in annotation.genes] == [(0, 29, "tRNA"), (50, 59, "tRNA")]


@pytest.mark.parametrize("links", [(";Derives_from=a", ";Derives_from=b"), ("", "")])
def test_a_polycistronic_transcript_gives_each_gene_its_protein(read, links):
    rows = ["c gene 1 30 + . ID=a", "c gene 41 70 + . ID=b", "c mRNA 1 70 + . ID=t;Parent=a,b"]
    annotation = read(gff(*rows, f"c CDS 1 30 + 0 Parent=t{links[0]}", f"c CDS 41 70 + 0 Parent=t{links[1]}"))
    assert [[cds.parts[0].start for cds in gene.cdss] for gene in annotation.genes] == [[0], [40]]
    assert all(gene.cdss[0].length == 30 for gene in annotation.genes)


@pytest.mark.parametrize("second", ["c", "d"])
def test_a_trans_spliced_gene_covers_only_its_parts(read, second):
    mark = "exception=trans-splicing"
    annotation = read(
        gff(
            f"c gene 501 510 + . ID=g;{mark};part=1",
            f"{second} gene 101 120 - . ID=g;{mark};part=2",
            f"c CDS 501 510 + 0 ID=p;Parent=g;{mark}",
            f"{second} CDS 101 120 - 2 ID=p;Parent=g;{mark}",
        ),
        {"c": 900, "d": 900},
    )
    (gene,) = annotation.genes
    assert sorted(gene.spans) == sorted([("c", 500, 510), (second, 100, 120)])
    assert gene.cdss[0].parts == [Part("c", 500, 510, 1, 0), Part(second, 100, 120, -1, 2)]


def test_trans_splicing_in_genbank_needs_no_gene_in_parts(read):
    features = [("gene", "1..90", '/gene="g"'), ("CDS", "join(71..90,1..10)", '/gene="g"', "/trans_splicing")]
    assert spans(read(genbank("c", "A" * 100, features))) == [[("c.1", 0, 10), ("c.1", 70, 90)]]


@pytest.mark.parametrize(("lengths", "first"), [({}, []), ({"far.1": 50}, [(0, 10, 1, 0)])])
def test_a_remote_part_is_used_if_the_genome_has_it_and_else_counted(read, lengths, first):
    text = genbank("c", "A" * 100, [("CDS", "join(far.1:1..10,41..60)", '/gene="g"')])
    assert pieces(read(text, {"c.1": 100} | lengths)) == {"g": [*first, (40, 60, 1, 2)]}


def test_ensembls_genbank_has_the_id_in_gene_and_the_name_in_accession(read):
    features = [("gene", "1..30", "/gene=G1", '/locus_tag="ABC"'), ("CDS", "1..30", '/gene="G1"')]
    text = genbank("7", "A" * 40, features).replace("VERSION", "ACCESSION   chromosome:X1:7:1:40:1\nVERSION")
    (gene,) = read(text).genes
    assert (gene.gene_id, gene.name, gene.sequence, len(gene.cdss)) == ("G1", "ABC", "7", 1)


def test_a_whole_reading_keeps_exons_rnas_and_attributes(read):
    text = gff(
        'c gene 1 90 - . ID=g;Dbxref=a,b%2Cc;Note=subunit "b"',
        "c lnc_RNA 1 90 - . ID=t;Parent=g;tag=basic",
        "c exon 1 10 - . ID=e2;Parent=t",
        "c exon 81 90 - . ID=e1;Parent=t",
    )
    (gene,) = read(text, {"c": 90}, whole=True).genes
    assert list(gene.attributes.items()) == [
        ("ID", ["g"]),
        ("Dbxref", ["a", "b,c"]),
        ("Note", ['subunit "b"']),
    ]
    (transcript,) = gene.transcripts
    assert (transcript.type, transcript.attributes["tag"]) == ("lnc_RNA", ["basic"])
    assert [exon.exon_id for exon in transcript.exons] == ["e1", "e2"]
    assert (gene.description, gene.aliases) == ('subunit "b"', read(text).genes[0].aliases)


def test_a_given_code_replaces_the_usual_one_and_spares_an_organelle(read):
    rows = [f"c CDS {at}1 {at}9 + 0 ID={at};transl_table={code}" for at, code in ((1, 11), (2, 11), (3, 2))]
    assert [g.cdss[0].genetic_code for g in read(gff(*rows), genetic_code=4).genes] == [4, 4, 2]


@pytest.mark.parametrize("stray", ["c\tx\tTIR\t9\t5\t.\t+\t.\tID=r", "Job finished."])
def test_a_stray_line_that_no_gene_needs_is_skipped_aloud(read, caplog, stray):
    assert len(read(gff("c gene 1 9 + . ID=a") + f"{stray}\n" + gff("c gene 21 29 + . ID=b")).genes) == 2
    assert "line 2" in caplog.text


@pytest.mark.parametrize("depth", [2, 5000])
def test_parents_in_a_circle_or_too_deep_are_refused(read, depth):
    rows = [f"c mRNA 1 9 + . ID=t{at};Parent=t{(at + 1) % depth}" for at in range(depth)]
    with pytest.raises(InputError, match="line 1: its parents run in a circle"):
        read(gff(*rows))


def test_a_location_nested_too_deep_is_refused(read):
    with pytest.raises(InputError, match="cannot be read"):
        read(genbank("c", "A" * 9, [("CDS", "complement(" * 99 + "1..9" + ")" * 99)]))


def test_a_flat_files_symbol_ties_only_what_overlaps(read):
    features = [
        ("gene", "1..30", '/gene="tnp"'),
        ("CDS", "1..30", '/gene="tnp"'),
        ("CDS", "61..90", '/gene="tnp"'),
    ]
    assert [(g.start, len(g.cdss)) for g in read(genbank("c", "A" * 99, features)).genes] == [
        (0, 1),
        (60, 1),
    ]
