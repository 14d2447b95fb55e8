"""Fetch the real genomes of the benchmarks from Debian's example packages.

It needs apt-get and dpkg-deb but not root, and installs nothing. Files that the folder already has are kept.
The data belongs to its authors: each package credits them in /usr/share/doc/PACKAGE/copyright.
"""

import argparse
import gzip
import lzma
import subprocess
import tempfile
from collections.abc import Callable, Collection
from pathlib import Path

from benchmarks.fasta import whole_file, write_record

ALIGNMENT = "primates22.maf.gz"
# For each package, our name of a file and the end of its path there.
PACKAGES = {
    "maffilter-examples": {ALIGNMENT: "Gorilla/*.chr22.subset.nogap.cleaned_aln.maf.gz"},
    "smalt-examples": {
        "human_x.fa": "hs37chrXtrunc.fa.gz",
        "p_falciparum.fa": "genome_1.fa.gz",
        "p_knowlesi.fa": "cigar_ref.fa.gz",
    },
    "kleborate-examples": {"kleb_hs11286.fa": "Klebs_HS11286.fna.xz", "kleb_mgh78578.fa": "MGH78578.fna.xz"},
    "ragout-examples": {
        "ecoli_mg1655.fa": "MG1655-K12.fasta.gz",
        "ecoli_dh1.fa": "DH1.fasta.gz",
        "ecoli_draft.fa": "mg1655_contigs.fasta.gz",
        "v_cholerae.fa": "O395.fasta.gz",
    },
    "augustus-doc": {
        "region_human.fa": "tutorial-cgp/data/genomes/hg38.fa",
        "region_mouse.fa": "tutorial-cgp/data/genomes/mm10.fa",
    },
}
ALIGNED_SPECIES = {"human22.fa": "Hsap", "chimp22.fa": "Ptro"}
FILES = [*ALIGNED_SPECIES, *(name for files in PACKAGES.values() for name in files)]
DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.decompress, ".xz": lzma.decompress}


def fetch(folder: Path, names: Collection[str]) -> None:
    missing = {name for name in names if not (folder / name).exists()}
    if missing & ALIGNED_SPECIES.keys() and not (folder / ALIGNMENT).exists():
        missing.add(ALIGNMENT)
    for package, files in PACKAGES.items():
        if wanted := {folder / name: pattern for name, pattern in files.items() if name in missing}:
            extract(package, wanted)
    for name in missing & ALIGNED_SPECIES.keys():
        letters = rebuild_chromosome(folder / ALIGNMENT, f"{ALIGNED_SPECIES[name]}.22")
        with whole_file(folder / name) as file:
            write_record(file, "22", letters)


def extract(package: str, wanted: dict[Path, str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        tree = unpack(package, Path(scratch))
        for target, pattern in wanted.items():
            source = min(tree.rglob(pattern), default=None)
            if source is None:
                raise SystemExit(f"{package} has no file {pattern}. Use another release of the package.")
            content = source.read_bytes()
            if source.suffix != target.suffix:
                content = DECOMPRESSORS[source.suffix](content)
            with whole_file(target) as file:
                file.write(content)


def unpack(package: str, scratch: Path) -> Path:
    try:
        subprocess.run(["apt-get", "download", "--quiet", package], cwd=scratch, check=True)
        subprocess.run(["dpkg-deb", "--extract", *scratch.glob("*.deb"), scratch / "tree"], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(f"Cannot fetch {package}: {error} Use Debian, after `apt-get update`.") from None
    return scratch / "tree"


def rebuild_chromosome(alignment: Path, source: str) -> bytearray:
    """The bases that a MAF file shows of the forward strand of `source`, with N everywhere else."""
    letters = bytearray()
    with gzip.open(alignment, "rt") as lines:
        for row in map(str.split, lines):
            if row[:2] == ["s", source]:
                letters = letters or bytearray(b"N") * int(row[5])
                piece, start = row[6].replace("-", "").encode(), int(row[2])
                letters[start : start + len(piece)] = piece
    return letters


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="where to write the files, about 270 MB")
    parser.add_argument(
        "--only", nargs="+", choices=FILES, default=FILES, metavar="FILE", help="of %(choices)s"
    )
    options = parser.parse_args()
    fetch(options.folder, options.only)


if __name__ == "__main__":
    main()
