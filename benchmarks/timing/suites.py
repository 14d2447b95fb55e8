"""The named suites: which pairs each one times, and its defaults."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from benchmarks.timing import inputs
from benchmarks.timing.inputs import Pair


@dataclass(frozen=True)
class Suite:
    summary: str
    pairs: Callable[[Namespace], Iterator[Pair]]
    bases: tuple[str, ...] = ()
    peers: tuple[str, ...] = ()
    memory: str | None = None
    annotates: bool = False
    takes_files: bool = False


def real_pairs(options: Namespace) -> Iterator[Pair]:
    yield inputs.real(options.data, "kleb_hs11286", "kleb_mgh78578")
    yield inputs.real(options.data, "human22", "chimp22")


def given_pair(options: Namespace) -> Iterator[Pair]:
    one, two = (path.resolve() for path in options.genomes)
    yield Pair(f"{one.stem}-{two.stem}", one, two, tuple(path.resolve() for path in options.genes))


def mammal_pairs(options: Namespace) -> Iterator[Pair]:
    for bases in options.bases:
        yield inputs.mammal(options.data, bases, options.distance, options.seed)


def hardness_pairs(options: Namespace) -> Iterator[Pair]:
    yield from mammal_pairs(options)
    yield inputs.mutated(options.data, "human_x", options.distance, options.seed)


def periodic_pairs(options: Namespace) -> Iterator[Pair]:
    for unit in inputs.PERIODIC_UNITS:
        for bases in options.bases:
            yield inputs.periodic(options.data, unit, bases)
    yield inputs.real(options.data, "kleb_hs11286", "kleb_hs11286")
    yield inputs.real(options.data, "human22", "human22")
    yield inputs.real(options.data, "p_falciparum", "p_knowlesi")


SUITES = {
    "real": Suite(
        "two Klebsiella; human and chimpanzee chromosome 22", real_pairs, peers=("mummer", "minimap2")
    ),
    "pair": Suite("two genomes of your own", given_pair, takes_files=True),
    "mammal": Suite("the synthetic pair at each size", mammal_pairs, ("30M", "300M"), memory="8GB"),
    "hardness": Suite(
        "the synthetic pair, and part of human X with a mutated copy", hardness_pairs, ("70M",)
    ),
    "periodic": Suite(
        "perfect repeats, genomes against themselves, Plasmodium", periodic_pairs, ("1M", "10M")
    ),
    "genes": Suite(
        "annotate, with its RBHs, on the synthetic pair",
        mammal_pairs,
        ("30M", "300M"),
        memory="4GB",
        annotates=True,
    ),
}
