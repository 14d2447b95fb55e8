"""Measure the report's size, and the time that headless Chromium takes to draw all of it.

  unique    40 million unique nems and 50,000 orthologs. The rows are written straight into the database,
            which spares comparing two genomes of 3 Gb.
  genes     the same genes with 2 million nems, which fill the page as well and are far quicker to write
  repeats   a comparison in which one repeat, with 6,400 copies in each genome, makes 41 million nems
  contigs   a comparison of two drafts, each of 10,000 contigs with a gene on each

Databases are kept in the folder and reused. The exit status is 1 if a page takes 10 MB or 3 seconds.
"""

import argparse
import shutil
import statistics
import time
from pathlib import Path

import duckdb
import numpy as np
from playwright.sync_api import sync_playwright

import orthoduck
from benchmarks.database import QUERIES
from benchmarks.fasta import whole_file, write_record

MAX_BYTES, MAX_SECONDS = 10**7, 3.0
OPENINGS = 5
Genome = list[np.ndarray]


def write_genomes(database: Path, *genomes: Genome) -> list[Path]:
    paths = [database.with_name(f"{database.stem}{number}.fa") for number in (1, 2)]
    for path, genome in zip(paths, genomes, strict=True):
        with whole_file(path) as file:
            for index, bases in enumerate(genome):
                write_record(file, f"seq{index + 1}", np.frombuffer(b"ACGT", np.uint8)[bases].tobytes())
    return paths


def make_unique(database: Path, scale: float, rng: np.random.Generator, nems: float = 40e6) -> None:
    genome = list(rng.integers(0, 4, (24, 100)))
    one, two = write_genomes(database, genome, genome)
    seed = orthoduck.compare(one, two, database.with_suffix(".partial"), force=True).path
    sizes = {"nems": round(nems * scale), "genes": round(50_000 * scale)}
    with duckdb.connect(seed, config={"memory_limit": "3GB"}) as connection:
        for statement in connection.extract_statements((QUERIES / "inflate.sql").read_text()):
            connection.execute(statement, {name: sizes[name] for name in statement.named_parameters})
    seed.replace(database)


def make_genes(database: Path, scale: float, rng: np.random.Generator) -> None:
    make_unique(database, scale, rng, nems=2e6)


def make_repeats(database: Path, scale: float, rng: np.random.Generator) -> None:
    """The bases on either side of a copy differ between the genomes, so every pair of copies is a nem."""
    repeat, genomes = rng.integers(0, 4, 100), []
    for flank in (0, 1):
        units = rng.integers(0, 4, (round(6400 * scale**0.5), 300))
        units[:, 1:101], units[:, [0, 101]] = repeat, flank
        genomes.append([units.ravel()])
    one, two = write_genomes(database, *genomes)
    orthoduck.compare(one, two, database)


def make_contigs(database: Path, scale: float, rng: np.random.Generator) -> None:
    contigs = rng.integers(0, 4, (round(10_000 * scale), 3000), dtype=np.uint8)
    changed = rng.permutation(contigs ^ (rng.random(contigs.shape, np.float32) < 0.015))
    changed[::2] = 3 - changed[::2, ::-1]
    one, two = write_genomes(database, list(contigs), list(changed))
    genes = database.with_suffix(".bed")
    genes.write_text("".join(f"seq{row + 1}\t1000\t2000\tgene{row + 1}\n" for row in range(len(contigs))))
    orthoduck.compare(one, two, database, genes1=genes, genes2=genes)


CASES = {"unique": make_unique, "genes": make_genes, "repeats": make_repeats, "contigs": make_contigs}


def opening_seconds(page_path: Path, chromium: str) -> list[float]:
    """Medians of the time until the last chart is drawn, and of the CPU time of the page's process by then.

    Each opening has a fresh profile. The CPU time is the one to trust on a busy machine.
    """
    timings = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for _ in range(OPENINGS):
            page = browser.new_page()
            session = page.context.new_cdp_session(page)
            session.send("Performance.enable")
            page.goto(page_path.resolve().as_uri())
            page.wait_for_selector("body[data-ready]")
            metrics = {row["name"]: row["value"] for row in session.send("Performance.getMetrics")["metrics"]}
            timings.append((int(page.evaluate("document.body.dataset.ready")) / 1000, metrics["ProcessTime"]))
            page.close()
    return [statistics.median(column) for column in zip(*timings, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="for the databases and the pages")
    parser.add_argument("--case", choices=CASES, action="append", help="repeatable (default: all)")
    parser.add_argument("--scale", type=float, default=1, help="a share of the full sizes, for a trial")
    parser.add_argument("--memory", default="6GB", help="for writing the report (default: 6GB)")
    options = parser.parse_args()
    if not 0.001 <= options.scale <= 10:
        parser.error("--scale must lie between 0.001 and 10.")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        parser.error("Chromium is not on the PATH. Install it, as with `apt install chromium`.")
    print("case\tnems\tsequences\twriting_s\twriting_cpu_s\tpage_mb\topening_s\topening_cpu_s")
    missed = False
    for case in options.case or CASES:
        database = options.folder / f"{case}-{options.scale:g}x.duckdb"
        if not database.exists():
            CASES[case](database, options.scale, np.random.default_rng(1))
        pair = orthoduck.open(database, memory=options.memory)
        facts = pair.summary().iloc[0]
        started, started_cpu = time.perf_counter(), time.process_time()
        page = pair.report()
        writing = time.perf_counter() - started, time.process_time() - started_cpu
        size, opening = page.stat().st_size, opening_seconds(page, chromium)
        figures = (f"{figure:.2f}" for figure in (*writing, size / 1e6, *opening))
        print(case, facts["nems"], facts["sequences1"], *figures, sep="\t", flush=True)
        missed |= size >= MAX_BYTES or opening[0] >= MAX_SECONDS
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
