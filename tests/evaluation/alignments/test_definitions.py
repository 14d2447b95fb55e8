"""Runs, their classes and the concordance equal those of the base-by-base twin."""

from dataclasses import replace
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from orthoduck.evaluation.alignments import exact_runs
from orthoduck.readers.alignments import blocks
from tests.evaluation.alignments import twin
from tests.evaluation.alignments.cases import (
    MIN_LENGTH,
    WRITERS,
    Aligned,
    Case,
    as_chain,
    as_maf,
    random_case,
)
from tests.helpers import fewer_examples, kept_open


def counts(frame):
    return {
        (row.strand, row.region, row.measure): (row.shared_bases, row.nem_bases, row.net_bases)
        for row in frame.itertuples()
    }


def with_alignment(case, folder, text, **options):
    pair = case.compare(folder, **options)
    (folder / "net").write_text(text)
    pair.add_alignment(folder / "net")
    return pair


@fewer_examples(3)
@given(
    seed=st.integers(0, 10**6),
    batch_bases=st.sampled_from([7, 1000, 10**6]),
    min_length=st.integers(MIN_LENGTH, 25),
    format=st.sampled_from(list(WRITERS)),
)
def test_runs_classes_and_concordance_equal_the_twin(tmp_path_factory, seed, batch_bases, min_length, format):
    case = random_case(seed)
    with (
        mock.patch.object(blocks, "BATCH_BASES", batch_bases),
        mock.patch.object(exact_runs, "BATCH_BASES", batch_bases),
    ):
        pair = with_alignment(case, tmp_path_factory.mktemp("case"), WRITERS[format](case))
    with kept_open(pair):
        nems, listed = pair.nems(), pair.exact_runs(min_length=min_length)
        concordance = pair.net_concordance(min_length=min_length)

    runs = twin.exact_runs(case, min_length)
    masks = [twin.lower_case_sites(case, genome) for genome in (1, 2)]
    assert (len(listed), twin.matches(listed)) == (len(runs), runs)
    assert twin.matches(listed[listed["class"] == "em"]) == {
        run for run in runs if twin.is_embedded(run, runs)
    }
    assert counts(concordance) == twin.concordance(twin.matches(nems), runs, masks, min_length)


@pytest.mark.parametrize("unmasked", [(1, 2), (2,)])
def test_a_genome_without_a_mask_takes_that_of_the_alignment(case, tmp_path, said, unmasked):
    pair = with_alignment(case.upper(unmasked), tmp_path, as_maf(case))
    masks = [twin.lower_case_sites(case, genome, aligned_only=genome in unmasked) for genome in (1, 2)]
    expected = twin.concordance(twin.matches(pair.nems()), twin.exact_runs(case), masks, 10)
    assert counts(pair.net_concordance(min_length=10)) == expected
    assert "Genome 2 takes its mask from the alignment" in said.text


def test_the_mask_of_the_genomes_wins_over_that_of_the_alignment(case, pair, add):
    lower = [{name: text.lower() for name, text in genome.items()} for genome in (case.genome1, case.genome2)]
    add(as_maf(replace(case, genome1=lower[0], genome2=lower[1])), name="lower")
    add(as_chain(case), name="plain")
    assert pair.net_concordance("lower").equals(pair.net_concordance("plain"))


def test_with_no_mask_there_are_no_unmasked_rows(case, tmp_path, said):
    pair = with_alignment(case.upper(), tmp_path, as_chain(case))
    assert set(pair.net_concordance().region) == {"whole"}
    assert "no mask" in said.text


def test_a_forward_comparison_reports_no_reverse_strand(case, tmp_path):
    pair = with_alignment(case, tmp_path, as_chain(case), strands="forward")
    assert set(pair.net_concordance().strand) == {"+"}


def test_a_run_that_stops_inside_a_nem_shares_its_base_pairs_but_is_not_identical(tmp_path):
    shared = "ACGGTCATTGCAGGATCTTAGACCAGTTCCGATAAGCTGA"
    aligned = Aligned("a", "b", "+", tuple((at, at + 2) for at in range(30)))
    case = Case({"a": shared}, {"b": "CC" + shared}, [aligned])
    table = with_alignment(case, tmp_path, as_maf(case)).net_concordance().set_index(["strand", "measure"])
    probabilities = table[["p_net_given_nem", "p_nem_given_net"]]
    assert list(probabilities.loc["+", "base pairs"]) == [0.75, 1]
    assert list(probabilities.loc["+", "identical matches"]) == [0, 0]
    assert probabilities.loc["-"].isna().all(axis=None)
