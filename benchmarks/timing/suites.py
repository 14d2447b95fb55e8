"""The named suites: what each one times, and its defaults."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.timing import inputs
from benchmarks.timing.inputs import Case

ALIGNERS = ("minimap2", "FastGA", "mummer", "e-mem", "lastz")


@dataclass(frozen=True)
class Suite:
    summary: str
    cases: Callable[[Namespace], Iterator[Case]]
    bases: tuple[str, ...] = ()
    peers: tuple[str, ...] = ()
    memory: str | None = None
    job: str = "compare"
    possible_peers: tuple[str, ...] = ALIGNERS
    add_inputs: Callable[[ArgumentParser], None] | None = None  # for a suite that takes the user's files


def real_pairs(options: Namespace) -> Iterator[Case]:
    yield inputs.real(options.data, "kleb_hs11286", "kleb_mgh78578")
    yield inputs.real(options.data, "human22", "chimp22")


def given_files(options: Namespace) -> Iterator[Case]:
    name = "-".join(inputs.unpacked_name(path).stem for path in options.files)
    yield Case(name, tuple(options.files), tuple(options.genes))


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise ArgumentTypeError(f"{text} does not exist")
    return Path(text).absolute()


def add_pair(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=existing, nargs=2, metavar="GENOME", help="or a proteome named *.faa")
    parser.add_argument("--genes", type=existing, nargs=2, metavar="FILE", help="the annotations of both")


def add_lift(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=existing, nargs=2, metavar="GENOME")
    parser.add_argument("--genes", type=existing, nargs=1, required=True, metavar="FILE", help="of the first")
    parser.add_argument("--miniprot", metavar="OPTIONS", help='such as --miniprot="-G 3000"')


def add_folder(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=existing, nargs=1, metavar="FOLDER")


def mammal_pairs(options: Namespace) -> Iterator[Case]:
    for bases in options.bases:
        yield inputs.mammal(options.data, bases, options.distance, options.seed)


def hardness_pairs(options: Namespace) -> Iterator[Case]:
    yield from mammal_pairs(options)
    yield inputs.mutated(options.data, "human_x", options.distance, options.seed)


def periodic_pairs(options: Namespace) -> Iterator[Case]:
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
    "pair": Suite(
        "two genomes or proteomes of your own",
        given_files,
        possible_peers=(*ALIGNERS, "diamond"),
        add_inputs=add_pair,
    ),
    "lift": Suite(
        "a lift between two genomes of your own",
        given_files,
        peers=("miniprot",),
        job="lift",
        possible_peers=("miniprot",),
        add_inputs=add_lift,
    ),
    "folder": Suite(
        "the groups of a folder of your own",
        given_files,
        job="groups",
        possible_peers=("orthofinder", "ppanggolin"),
        add_inputs=add_folder,
    ),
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
        job="annotate",
        possible_peers=(),
    ),
}
