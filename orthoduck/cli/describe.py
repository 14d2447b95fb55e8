"""The summary of a comparison or of a set of genomes, in words."""

import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from orthoduck.database.steps import Database
    from orthoduck.runtime.resources import Resources


def describe(path: Path, resources: "Resources") -> str:
    from orthoduck.database.files import reading_any
    from orthoduck.database.group_queries import group_summary
    from orthoduck.database.schema import holds_groups

    with reading_any(path, resources) as database:
        if holds_groups(database):
            lines = _groups(group_summary(database), _shown(path))
            return "".join(f"{label:<16}{text}\n" for label, text in lines)
        return describe_pair(database, path)


def describe_pair(database: "Database", path: Path) -> str:
    from orthoduck.database.queries import summary_facts

    facts = summary_facts(database)
    lines = [*_genomes(facts), *_matches(facts), *_fates(facts), *_orthologs(facts, _shown(path))]
    return "".join(f"{label:<11}{text}\n" for label, text in lines)


def _shown(path: Path) -> str:
    return shlex.quote(str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path))


def _groups(facts: dict[str, Any], path: str) -> Iterator[tuple[str, str]]:
    from orthoduck.database.group_queries import GET_TREES, NO_TREES

    yield "Genomes", f"{facts['genomes']:,}, from {facts['folder']}"
    yield "Genes", f"{facts['genes']:,}, of which {facts['unassigned']:,} are unassigned"
    yield "Orthogroups", f"{facts['orthogroups']:,}"
    yield "In all genomes", f"{facts['core']:,}, of which {facts['single_copy']:,} with one gene each"
    yield from describe_pangenome(facts)
    yield "Lineal groups", f"{facts['lineal_groups']:,}"
    if facts["rooted_by"] is None:
        yield "Trees", f"none: {NO_TREES}"
        yield "Next", GET_TREES
        return
    yield "Species tree", f"rooted by {facts['rooted_by']}; {_count(facts['markers'], 'single-copy marker')}"
    yield (
        "Since the root",
        ", ".join(f"{kind} {facts[kind]:,}" for kind in ("duplications", "gains", "losses")),
    )
    yield "Next", f"orthoduck orthologs {path}"


def describe_pangenome(facts: dict[str, Any]) -> Iterator[tuple[str, str]]:
    def listed(prefix: str) -> str:
        counts = {name.removeprefix(prefix): facts[name] for name in facts if name.startswith(prefix)}
        return ", ".join(f"{count:,} {name.replace('_', ' ')}" for name, count in counts.items() if count)

    if facts["orthogroups"]:
        yield "By frequency", listed("class_")
        yield "Presence", listed("cells_")
    if facts["broken_genes"] or facts["partial_genes"]:
        yield "Flawed genes", f"{facts['broken_genes']:,} broken, {facts['partial_genes']:,} partial"


def _count(number: float, noun: str) -> str:
    return f"{int(number):,} {noun}{'' if number == 1 else 's'}"


def _has_dna(facts: dict[Any, Any]) -> bool:
    return not {"placed1", "placed2"} & facts.keys()


def _genomes(facts: dict[Any, Any]) -> Iterator[tuple[str, str]]:
    for genome in (1, 2):
        if f"placed{genome}" in facts:
            proteins, placed = _count(facts[f"genes{genome}"], "gene"), int(facts[f"placed{genome}"])
            yield f"Genome {genome}", f"{facts[f'genome{genome}']}: proteins of {proteins}, {placed:,} placed"
            continue
        bases, unknown = facts[f"bases{genome}"], facts[f"length{genome}"] - facts[f"bases{genome}"]
        text = f"{facts[f'genome{genome}']}: {_count(bases, 'base')}"
        text += f" (and {unknown:,} N)" if unknown else ""
        text += f" in {_count(facts[f'sequences{genome}'], 'sequence')}"
        text += f", {_count(facts[f'genes{genome}'], 'gene')}" if f"genes{genome}" in facts else ""
        yield f"Genome {genome}", text


def _matches(facts: dict[Any, Any]) -> Iterator[tuple[str, str]]:
    if not _has_dna(facts):
        by_place = all(facts.get(f"placed{genome}", True) for genome in (1, 2))
        yield "Search", "proteins and their neighbours" if by_place else "proteins, by sequence alone"
        return
    strands = "both strands" if facts["strands"] == "both" else "the forward strand"
    yield "Search", f"exact matches of at least {_count(facts['min_length'], 'base')}, on {strands}"
    if not (nems := facts["nems"]):
        yield "nems", "none. The genomes may be too distant; a lower --min-length finds shorter matches"
        return
    bases = _count(facts["nem_bases"], "base")
    yield "nems", f"{nems:,} non-embedded matches (likely lineal orthologs)"
    yield (
        "",
        f"{bases} in all, mean length {facts['nem_bases'] / nems:,.0f}, longest {facts['longest_nem']:,}",
    )
    yield "", f"{facts['category1']:,} are unique in both genomes (MUMs); the others are repeated"
    if "ems" in facts:
        bases = _count(facts["em_bases"], "base")
        yield "ems", f"{facts['ems']:,} embedded matches (likely paralogs and copies)"
        yield "", f"{bases} in all"


def _fates(facts: dict[Any, Any]) -> Iterator[tuple[str, str]]:
    counts = {
        name.removeprefix("lifted_"): count for name, count in facts.items() if name.startswith("lifted_")
    }
    if counts:
        yield "Lifted", ", ".join(f"{count:,} {status.replace('_', ' ')}" for status, count in counts.items())


def _orthologs(facts: dict[Any, Any], path: str) -> Iterator[tuple[str, str]]:
    if "orthologs" in facts:
        pairs, rbhs = _count(facts["orthologs"], "gene pair"), _count(facts["rbhs"], "reciprocal best hit")
        yield "Orthologs", f"{pairs}, {facts['high_confidence']:,} with high confidence"
        if families := facts.get("families_with_copies"):
            subject = "1 family has" if families == 1 else f"{families:,} families have"
            yield "", f"{subject} several copies in a genome (--method all lists them)"
        if _has_dna(facts):
            yield "", f"by nucleotide nems alone, {rbhs}"
        yield "Next", f"orthoduck orthologs {path}"
    else:
        missing = " ".join(f"--genes{genome} FILE" for genome in (1, 2) if f"genes{genome}" not in facts)
        yield "Next", f'orthoduck query {path} "SELECT * FROM nem LIMIT 10"'
        yield "", f"orthoduck annotate {path} {missing}   (for gene orthologs)"
