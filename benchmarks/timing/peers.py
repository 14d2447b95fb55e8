"""How each peer is run. It gets an empty folder to work in, and what it is handed there is not timed."""

import gzip
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from benchmarks.timing import inputs
from benchmarks.timing.inputs import Case

Commands = list[list[str]]
_PPANGGOLIN_ENDINGS = (".gbff", ".gbk", ".gb", ".gff", ".gff3")


@dataclass(frozen=True)
class Setting:
    folder: Path  # where the peer runs
    data: Path  # where inputs are kept between runs
    threads: int
    miniprot_options: list[str]


@dataclass(frozen=True)
class Peer:
    commands: Callable[[Case, Setting], Commands]
    is_threaded: bool = True
    version_option: str | None = None  # not every peer can tell its version


def _aligner(line: str, first_suffix: str = "") -> Callable[[Case, Setting], Commands]:
    def commands(case: Case, setting: Setting) -> Commands:
        words = line.format(threads=setting.threads).split()
        return [[*words, f"{case.files[0]}{first_suffix}", str(case.files[1])]]

    return commands


def diamond_commands(proteins: list[Path], mode: str, threads: int) -> Commands:
    """Two indexes, and a search in each direction, which write MODE1.tsv and MODE2.tsv."""
    sensitivity = [] if mode == "default" else [f"--{mode}"]
    indexes, searches = [], []
    for own, path in enumerate(proteins, start=1):
        indexes.append(["makedb", "--in", str(path), "-d", str(own)])
        files = ["-q", str(path), "-d", str(3 - own), "-o", f"{mode}{own}.tsv"]
        searches.append(["blastp", *sensitivity, "-k", "1", *files])
    return [["diamond", *step, "--quiet", "-p", str(threads)] for step in indexes + searches]


def orthofinder_command(proteomes: Path, results: Path, threads: int) -> list[str]:
    """In its quicker mode, which builds its trees from DIAMOND's scores and aligns nothing."""
    folders = ["-f", str(proteomes), "-o", str(results)]
    return ["orthofinder", *folders, "-M", "dendroblast", "-t", str(threads), "-a", str(threads)]


def _fastga(case: Case, setting: Setting) -> Commands:
    """It leaves its packed genomes beside its inputs, and would use them again. So it is given links."""
    links = [setting.folder / f"genome{number}.{path.name}" for number, path in enumerate(case.files, 1)]
    for link, path in zip(links, case.files, strict=True):
        link.symlink_to(path)
    return [["FastGA", f"-T{setting.threads}", f"-P{setting.folder}", *map(str, links)]]


def _diamond(case: Case, setting: Setting) -> Commands:
    proteins = [inputs.proteins(setting.data, case, genome) for genome in (1, 2)]
    return diamond_commands(proteins, "default", setting.threads)


def _miniprot(case: Case, setting: Setting) -> Commands:
    files = [str(case.files[1]), str(inputs.proteins(setting.data, case, 1))]
    return [["miniprot", "--gff", f"-t{setting.threads}", *setting.miniprot_options, *files]]


def _orthofinder(case: Case, setting: Setting) -> Commands:
    proteomes = setting.folder / "proteomes"
    proteomes.mkdir()
    for path in _files(case.files[0], (".faa",), "OrthoFinder"):
        content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        (proteomes / inputs.unpacked_name(path)).write_bytes(content)
    return [orthofinder_command(proteomes, setting.folder / "results", setting.threads)]


def _ppanggolin(case: Case, setting: Setting) -> Commands:
    files = _files(case.files[0], _PPANGGOLIN_ENDINGS, "PPanGGOLiN")
    listing = "".join(f"{inputs.unpacked_name(path).stem}\t{path}\n" for path in files)
    (setting.folder / "genomes.tsv").write_text(listing)
    options = ["--cpu", str(setting.threads), "--anno", "genomes.tsv", "--no_flat_files", "-o", "results"]
    return [["ppanggolin", "all", *options]]


def _files(folder: Path, endings: tuple[str, ...], peer: str) -> list[Path]:
    if files := sorted(path for path in folder.iterdir() if inputs.unpacked_name(path).suffix in endings):
        return files
    raise SystemExit(
        f"{folder}: {peer} needs files that end in {' or '.join(endings)}. Choose other --peers."
    )


# By the name of its command.
PEERS = {
    "mummer": Peer(_aligner("mummer -mum -b -n -l 20"), is_threaded=False),
    "minimap2": Peer(_aligner("minimap2 -x asm5 -t{threads}"), version_option="--version"),
    "e-mem": Peer(_aligner("e-mem -b -n -l 20 -t {threads}")),
    "lastz": Peer(_aligner("lastz --ambiguous=iupac --format=general", "[multiple]"), is_threaded=False),
    "FastGA": Peer(_fastga),
    "diamond": Peer(_diamond, version_option="--version"),
    "miniprot": Peer(_miniprot, version_option="--version"),
    "orthofinder": Peer(_orthofinder, version_option="-h"),
    "ppanggolin": Peer(_ppanggolin, version_option="--version"),
}
