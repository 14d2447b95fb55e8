"""What is done for many genes at once, beside what is done for each by itself."""

import random
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.alignment.runs import Runs
from orthoduck.lifting.models import batches, isoforms
from orthoduck.lifting.models.lifted_cds import GeneDna
from orthoduck.lifting.models.projection import Projection
from orthoduck.lifting.models.reading_frame import build_cds
from orthoduck.lifting.models.sound_cds import SoundCds
from orthoduck.lifting.placing.exonic_dna import compare_exons
from orthoduck.lifting.verdicts import fates
from orthoduck.readers.annotations import gff as gff_reader
from tests.helpers import mutate, random_dna
from tests.lifting.evolution import Evolution
from tests.lifting.genomes import Gene, gff_text, laid_out, lift
from tests.lifting.models import twin
from tests.lifting.stages import inputs_of


def with_spliced_utrs(genome):
    """Every other UTR gets an intron, the same in both genomes."""

    def spliced(gene):
        pieces = []
        for kind, bases in gene.pieces:
            if kind == "UTR" and len(gene.pieces) > 1 and gene.name[-1] in "02468":
                pieces += [(kind, bases[:35]), ("intron", f"GT{random_dna(40, len(pieces) > 0)}AG")]
                bases = bases[35:]
            pieces.append((kind, bases))
        return gene._replace(pieces=pieces)

    return [part if isinstance(part, str) else spliced(part) for part in genome]


def annotation_with_isoforms(genome):
    """A gene of three coding exons or more has a second transcript, without the second of them."""
    lines = []
    for name, (chrom, strand, coding, exons) in laid_out(genome)[1].items():
        lines += gff_text({name: (chrom, strand, coding, exons)}).splitlines()[1:]
        if len(coding) > 2:
            short = chrom, strand, coding[:1] + coding[2:], [own for own in exons if own != coding[1]]
            lines += gff_text({name: short}).replace(".t", ".u").splitlines()[2:]
    return "".join(
        f"{line.replace('Parent', f'ID=e{number};Parent') if 'exon' in line else line};note=n{number // 5}\n"
        if "CDS" not in line
        else f"{line}\n"
        for number, line in enumerate(lines)
    )


def check_against_twins(inputs, models, counts):
    guided = [model for model in models if model.alignments]
    guides = isoforms._guides(inputs, guided) if guided else None
    for number, model in enumerate(guided):
        own = guides.anchors.take(slice(*guides.bounds[number : number + 2]))
        assert np.array_equal(own, twin.guide(model))
        dna = GeneDna(inputs, model.gene, model.locus.strand_id)
        for transcript in model.gene.record.transcripts:
            cds = model.gene.cds_by_label.get(transcript.cdss[0].label)
            if not model.built.get(cds):
                continue
            slow = build_cds(dna, cds, model.alignments[cds].cigar(), (), model.locus.barred)
            assert model.built[cds].findings == slow.findings
            expected = twin.exons_around(slow.lifted, list(map(model.gene.span_of, transcript.exons)))
            assert [(*exon[1:3], exon.exon_id) for exon in model.ready_exons[id(transcript)]] == [
                (*inputs.target.forward(dna.strand_id, start, end), transcript.exons[source].exon_id)
                for start, end, source in expected
            ]
            counts["sound" if isinstance(model.built[cds], SoundCds) else "other"] += 1
            counts["in doubt"] += any(getattr(model.built[cds], "doubts", ()))
            counts["spliced UTR"] += len(expected) > len(slow.lifted.exons)


@pytest.mark.parametrize("is_onto_itself", [False, True])
def test_columns_and_kernels_give_the_lift_of_single_genes(tmp_path, monkeypatch, is_onto_itself):
    evolution, counts = Evolution(genes=40 if is_onto_itself else 250, seed=2), Counter()
    one = with_spliced_utrs(evolution.one)
    two = one if is_onto_itself else {name: with_spliced_utrs(own) for name, own in evolution.two.items()}

    def checked(inputs, models):
        batches.prepare_models(inputs, models)
        check_against_twins(inputs, models, counts)
        counts["unchanged"] += sum(bool(model.ready_parts) for model in models)

    results = []
    for smallest, prepare in ((1 << 30, lambda *_: None), (0, checked)):
        monkeypatch.setattr(gff_reader, "SMALLEST_SCANNED_BLOCK", smallest)
        monkeypatch.setattr(fates, "prepare_models", prepare)
        table, _ = lift(tmp_path, one, two, annotation_with_isoforms(one), threads=1)
        results.append((table.to_csv(), (tmp_path / "b.gff3").read_text()))
    assert results[0] == results[1]
    assert all(
        counts[key] > 10
        for key in (["unchanged"] if is_onto_itself else ["sound", "other", "in doubt", "spliced UTR"])
    )


def random_spans(chance, count, length):
    edges = sorted(chance.sample(range(length), 2 * count))
    return list(zip(edges[::2], edges[1::2], strict=True))


def random_alignment(seed):
    chance, bases = random.Random(seed), random_dna(400, seed)
    inputs = inputs_of([Gene("rna", [("UTR", bases)])], [mutate(bases, 0.2, seed)])
    rows, shift = [], 0
    for start, end in random_spans(chance, chance.randint(1, 6), 370):
        shift += chance.randint(0, 4)
        rows.append((start, start + shift, end - start))
    return inputs, Runs(*np.array(rows).T), random_spans(chance, chance.randint(1, 5), 400)


@given(st.integers(0, 10**6))
def test_exons_are_projected_as_in_plain_python(seed):
    inputs, runs, spans = random_alignment(seed)
    fast, slow = (kind(inputs, inputs.source.genes[0], 0, runs) for kind in (Projection, twin.Projection))
    assert fast.exons(spans) == slow.exons(spans)
    assert [fast.span(*span) for span in spans] == [slow.span(*span) for span in spans]


@given(st.integers(0, 10**6))
def test_the_exonic_bases_of_an_alignment_are_counted_one_by_one(seed):
    inputs, runs, spans = random_alignment(seed)
    source, target = inputs.source.genome.sequences.codes, inputs.target.sequences.codes
    pairs = [
        (number, one + at, two + at)
        for number, (one, two, length) in enumerate(runs.rows())
        for at in range(length)
        if any(start <= one + at < end for start, end in spans)
    ]
    _, found = compare_exons(inputs, [(0, 0)] * 2, [runs] * 2, {0: spans})
    if not pairs:
        assert found is None
        return
    matches, gaps = (
        sum(source[one] == target[two] for _, one, two in pairs),
        len({own[0] for own in pairs}) - 1,
    )
    assert found[:5] == (len(pairs), matches, gaps, pairs[0][1], pairs[-1][1] + 1)
    assert [at for block in zip(*found[5:], strict=True) for at in range(*block)] == [own[2] for own in pairs]
