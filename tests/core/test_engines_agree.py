"""The suffix array checks the partitioned sort at sizes that the twin cannot reach."""

import gc
import weakref
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orthoduck.core import rows
from orthoduck.core.partitioned.engine import PartitionedEngine
from orthoduck.core.partitioned.layout import POSITION_SHIFT, choose_layout
from orthoduck.core.rules import KEEP_ALL, KEEP_NEM, KEEP_NON_NESTED, Search
from orthoduck.core.suffix_array import SuffixArrayEngine
from orthoduck.core.text import index_text, join_text
from orthoduck.jobs.search import LocalRunner
from orthoduck.readers.genomes.fasta import parse_fasta
from orthoduck.readers.genomes.selection import Selection
from orthoduck.runtime import limits
from tests.core.genomes import pair_with_a_repeat_family, related_pair
from tests.helpers import fasta_text, mutate, random_dna

AMPLE = 1 << 32


def text_of(*genomes):
    read = [
        parse_fasta([fasta_text(genome).encode()], "", Selection(), lambda memory: None) for genome in genomes
    ]
    return join_text([g.packed for g in read], [g.segments.end - g.segments.start for g in read])


def stream_of(engine, threads=1, memory=AMPLE):
    pieces = {partition: [np.empty(0, np.int64)] for partition in range(engine.partition_count)}
    engine.run(
        list(pieces), lambda p: rows.open_sink(lambda piece: pieces[p].append(piece.copy())), threads, memory
    )
    return np.concatenate([piece for partition in pieces.values() for piece in partition])


def maxmers_of(stream):
    starts = np.flatnonzero(stream & rows.KIND_MASK == rows.MAXMER)
    return Counter(np.sort(maxmer).tobytes() for maxmer in np.split(stream, starts))


def both_engines(text, search):
    return PartitionedEngine(text, search, 1), SuffixArrayEngine(
        text, text.bounds, text.genome2_start, search
    )


def assert_engines_agree(text, search):
    partitioned, suffix_array = (maxmers_of(stream_of(engine)) for engine in both_engines(text, search))
    assert partitioned == suffix_array


@settings(max_examples=8 * settings().max_examples)
@given(
    seed=st.integers(0, 2**32),
    scale=st.sampled_from([60, 300, 1000, 5000]),
    search=st.builds(
        Search, st.integers(1, 90), st.sampled_from([KEEP_NEM, KEEP_NON_NESTED, KEEP_ALL]), st.booleans()
    ),
)
def test_engines_give_the_same_rows(seed, scale, search):
    assert_engines_agree(
        text_of(*related_pair(seed, min(scale, 400) if search.keep == KEEP_ALL else scale)), search
    )


@settings(max_examples=2 * settings().max_examples)
@given(seed=st.integers(0, 2**32), length=st.integers(1, 22), bits=st.integers(1, 7), strands=st.booleans())
def test_many_passes_and_giant_groups_give_the_same_rows(seed, length, bits, strands):
    text, search = text_of(*related_pair(seed, 1000)), Search(length, KEEP_NON_NESTED, strands)
    layout = choose_layout(text.size, length)._replace(partition_bits=bits)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("orthoduck.core.partitioned.engine.choose_layout", lambda *_: layout)
        patch.setattr("orthoduck.core.partitioned.workspace.LARGEST_SPLIT", 8)
        partitioned, suffix_array = both_engines(text, search)
        stream = stream_of(partitioned, 1, partitioned.least_memory())
    assert maxmers_of(stream) == maxmers_of(stream_of(suffix_array))


@settings(max_examples=4 * settings().max_examples)
@given(
    seed=st.integers(0, 2**32),
    copies=st.sampled_from([2, 5, 20, 80, 400]),
    length=st.sampled_from([12, 20, 20, 33]),
    strands=st.booleans(),
)
def test_screening_a_repeat_family_loses_no_nem(seed, copies, length, strands):
    assert_engines_agree(text_of(*pair_with_a_repeat_family(seed, copies)), Search(length, KEEP_NEM, strands))


def test_rows_are_the_same_beyond_position_2_to_the_32(monkeypatch):
    """The text before them is never read, so it takes no memory."""
    text, search, origin = text_of(*pair_with_a_repeat_family(3, 30)), Search(20, KEEP_NEM, True), 3 << 31
    expected = stream_of(SuffixArrayEngine(text, text.bounds, text.genome2_start, search))
    expected[expected & rows.KIND_MASK == rows.OCCURRENCE] += origin << rows.VALUE_SHIFT + 1
    words = np.zeros(origin // 32 + len(text.words), np.int64)
    words[origin // 32 :] = text.words
    far = index_text(words, np.append(0, text.bounds + origin), text.genome2_start + origin)
    stretch = PartitionedEngine._stretch
    monkeypatch.setattr(
        PartitionedEngine, "_stretch", lambda *at: tuple(max(origin, end) for end in stretch(*at))
    )
    assert len(expected) > 30
    assert maxmers_of(stream_of(PartitionedEngine(far, search, 1))) == maxmers_of(expected)


def fibonacci_word(length):
    shorter, word = "A", "AC"
    while len(word) < length:
        shorter, word = word, word + shorter
    return word[:length]


HIGHER_ORDER = "".join(mutate(random_dna(171), 0.1, seed) for seed in range(6))


@pytest.mark.parametrize("keep", [KEEP_NEM, KEEP_NON_NESTED])
@pytest.mark.parametrize("mutation_rate", [0, 0.00002, 0.002])
@pytest.mark.parametrize(
    "repeat",
    ["A" * 200_000, "AT" * 100_000, random_dna(171) * 1200, HIGHER_ORDER * 200, fibonacci_word(200_000)],
    ids=["A", "AT", "171", "higher order", "Fibonacci"],
)
def test_engines_agree_on_long_periodic_runs(repeat, mutation_rate, keep):
    one, two = mutate(repeat, mutation_rate, 1), "G" + mutate(repeat[777:], mutation_rate, 2) + "C"
    assert_engines_agree(text_of({"a": one}, {"b": two}), Search(20, keep, True))


@given(seed=st.integers(0, 2**32))
def test_counting_foretells_the_rows_listed(seed):
    for engine in both_engines(text_of(*related_pair(seed, 200)), Search(12, KEEP_ALL, True)):
        counted = LocalRunner(engine, 2, AMPLE).count_rows(range(engine.partition_count), lambda done: None)
        assert counted == np.count_nonzero(stream_of(engine) & rows.KIND_MASK == rows.OCCURRENCE)


def test_threads_and_passes_change_no_row_nor_their_order():
    genome = random_dna(600_000) + "A" * 3000 + random_dna(171) * 50
    engine = PartitionedEngine(
        text_of({"a": genome}, {"b": mutate(genome, 0.02)}), Search(20, KEEP_NEM, True), 3
    )
    assert engine.buffer_size(1, engine.least_memory()) < engine.sizes.sum() / 8
    streams = [stream_of(engine, 1), stream_of(engine, 4), stream_of(engine, 2, engine.least_memory())]
    assert len(streams[0]) > 20_000
    assert streams[0].tolist() == streams[1].tolist() == streams[2].tolist()


@pytest.mark.parametrize("bits", range((2 * limits.MAX_BASES).bit_length() + 1))
def test_a_record_holds_its_whole_hash_and_position_at_every_size(bits):
    layout = choose_layout((1 << bits) - 1, 20)
    hash_bits = 2 * layout.seed_length - layout.partition_bits
    assert hash_bits + layout.chunk_bits + POSITION_SHIFT <= 64
    assert hash_bits - layout.bucket_bits + layout.position_bits + POSITION_SHIFT <= 64


def test_a_failed_write_inside_a_kernel_is_raised():
    def write(piece):
        raise OSError("full")

    genome = random_dna(3000)
    engine = both_engines(text_of({"a": genome}, {"b": genome[::-1]}), Search(1, KEEP_ALL, True))[1]
    with pytest.raises(OSError, match="full"):
        engine.run([0], lambda partition: rows.open_sink(write), 1, AMPLE)


def test_a_sink_is_freed_without_the_garbage_collector():
    """A mammal opens thousands, which would add up to a gigabyte."""
    gc.disable()
    try:
        with rows.open_sink(len) as sink:
            freed = weakref.ref(sink)
        del sink
        assert freed() is None
    finally:
        gc.enable()
