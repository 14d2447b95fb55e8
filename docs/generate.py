"""Write the reference pages from the code: python docs/generate.py. A test checks that they are current."""

import inspect
import itertools
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer

import orthoduck
from orthoduck.alignment.blosum import AMINO_ACIDS
from orthoduck.cli.app import GROUPS, build_app
from orthoduck.parameters.listing import list_parameters, parameter_sets

NOTICE = "<!-- Written by docs/generate.py. Change the code, and run that again. -->"
TABLES_INTRODUCTION = """\
Any DuckDB client from release 1.0 on reads the file, without orthoduck. It holds the descriptions below
as comments. Coordinates are 0-based, half-open and on the forward strand. The tables of synteny blocks
exist once `orthoduck blocks` has run.

The format's version is in `comparison.format_version`, and a file of a newer format is refused. A command
that only reads shows an older file in the present format, and leaves it untouched. The first command that
writes to it migrates it, in one transaction with its own work, so a failure or a kill leaves the file as
it was. Until then other DuckDB clients see the older tables; afterwards older releases of orthoduck
refuse it."""
GROUPS_INTRODUCTION = """\
[`orthoduck groups FOLDER`](groups.md) writes `groups.duckdb`, which has these tables alone. Its format's
version is in `genome_set.format_version`."""
COMMANDS_INTRODUCTION = """\
Results go to standard output: a table on a terminal, and unaltered TSV with a header in a pipe. `-o FILE`
writes a table [guarded for spreadsheets](exports.md#genes), and [never over an input or a
database](exports.md#where-the-output-goes). Messages go to standard error. The exit status is 1 for bad
input, 2 for bad usage and 130 after Ctrl-C.

Every command takes these options. The last two may also come before the command."""
PARAMETERS_INTRODUCTION = """\
These are the thresholds of the method, by stage. One set serves all genomes. They are not options: to try
another value, edit its file. A hash of them all and of the SQL keys every cache, and is recorded in each
database's table `step`."""
SHARED = ("threads", "memory", "verbose", "quiet")
OPTION_HEADINGS = ("| Argument | Meaning | Default |", "| --- | --- | --- |")
COLUMNS = """
SELECT table_name, kind, described.comment, column_name, data_type, duckdb_columns.comment
FROM (SELECT table_oid AS oid, 'table' AS kind, comment FROM duckdb_tables WHERE NOT temporary
      UNION ALL SELECT view_oid, 'view', comment FROM duckdb_views WHERE NOT temporary) AS described
JOIN duckdb_columns ON table_oid = oid
ORDER BY table_name, column_index
"""


def _row(*cells: object) -> str:
    return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"


def table_lines() -> Iterator[str]:
    yield from ("# Tables and views", "", TABLES_INTRODUCTION)
    with tempfile.TemporaryDirectory() as folder:
        genome = Path(folder, "genome.fa")
        genome.write_text(">chr\nGATTACAGGCATCGTTAACCGGTAT\n")
        pair = orthoduck.compare(genome, genome, Path(folder, "pair.duckdb"))
        pair.blocks()
        yield from _column_lines(pair, "##")
        yield from ("", "## The database of groups", "", GROUPS_INTRODUCTION)
        proteomes = Path(folder, "proteomes")
        proteomes.mkdir()
        for name in "EF":
            Path(proteomes, f"{name}.faa").write_text(f">gene\n{name}{AMINO_ACIDS}{AMINO_ACIDS[::-1]}\n")
            Path(proteomes, f"{name}.bed").write_text("chr\t0\t123\tgene\n")
        orthoduck.groups(proteomes, folder)
        yield from _column_lines(orthoduck.open(Path(folder, "groups.duckdb")), "###")


def _column_lines(database: orthoduck.Comparison, heading: str) -> Iterator[str]:
    _, *columns = database.rows(COLUMNS)
    previous = None
    for table, kind, purpose, column, data_type, meaning in columns:
        if table != previous:
            yield from (
                "",
                f"{heading} `{table}` ({kind})",
                "",
                f"{purpose}.",
                "",
                _row("Column", "Type", "Meaning"),
            )
            yield _row(*["---"] * 3)
        yield _row(f"`{column}`", data_type.partition("(")[0], meaning)
        previous = table


def command_lines() -> Iterator[str]:
    yield from ("# Commands", "", COMMANDS_INTRODUCTION, "", *OPTION_HEADINGS)
    functions: dict[Any, Any] = {each.name: each.callback for each in build_app().registered_commands}
    yield from (_parameter_row(inspect.signature(functions["compare"]).parameters[name]) for name in SHARED)
    for title, names in GROUPS.items():
        yield from ("", f"## {title}")
        for name in names.split():
            yield from ("", f"### `orthoduck {name}`", "", inspect.getdoc(functions[name]) or "", "")
            parameters = inspect.signature(functions[name]).parameters.values()
            yield from OPTION_HEADINGS
            yield from (_parameter_row(each) for each in parameters if each.name not in SHARED)


def _choices(kind: Any) -> list[str]:
    return list(get_args(kind)) if get_origin(kind) is Literal else []


def _parameter_row(parameter: inspect.Parameter) -> str:
    kind, declared = get_args(parameter.annotation)
    choices = [choice for each in (kind, *get_args(kind)) for choice in _choices(each)]
    usage = "" if kind is bool else declared.metavar or "|".join(choices) or parameter.name.upper()
    if isinstance(declared, typer.models.OptionInfo):
        flags = [flag for flag in (declared.default, *(declared.param_decls or ())) if isinstance(flag, str)]
        usage = f"{', '.join(flags) or '--' + parameter.name.replace('_', '-')} {usage}".strip()
    default = declared.show_default if isinstance(declared.show_default, str) else parameter.default
    shown = (
        "required" if default is parameter.empty else "" if default is False or default is None else default
    )
    return _row(f"`{usage}`", declared.help or "", shown)


def python_lines() -> Iterator[str]:
    yield from ("# Python API", "")
    yield "These names of the package `orthoduck` are public. Its submodules are not. Tables come as pandas"
    yield "DataFrames. Notices and warnings go to the logger `orthoduck`."
    for name in sorted(orthoduck.__all__, key=str.swapcase):
        value = getattr(orthoduck, name)
        if inspect.isfunction(value):
            yield from _function_lines(f"## `{name}`", f"orthoduck.{name}", value)
        elif inspect.isclass(value):
            yield from ("", f"## `{name}`", "", inspect.cleandoc(value.__doc__ or ""))
            for method, function in inspect.getmembers(value, inspect.isfunction):
                if not method.startswith("_"):
                    yield from _function_lines(f"### `{name}.{method}`", method, function)


def _function_lines(heading: str, name: str, function: Callable[..., Any]) -> Iterator[str]:
    parameters = inspect.signature(function).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    text = re.sub(r"(?m)^    (?=[\w, ]+: )", "- ", inspect.getdoc(function) or "").replace("Args:\n", "")
    yield from ("", heading, "", f"`{name}{inspect.Signature(plain)}`", "", text)


def parameter_lines() -> Iterator[str]:
    yield from ("# Parameters", "", PARAMETERS_INTRODUCTION)
    kinds = {stage: type(values) for stage, values in parameter_sets()}
    for module, stages in itertools.groupby(kinds, lambda stage: kinds[stage].__module__):
        yield from ("", f"## `{module.replace('.', '/')}.py`", "", inspect.getdoc(sys.modules[module]) or "")
        for stage in stages:
            yield from ("", f"### `{stage}`", "")
            description = inspect.getdoc(kinds[stage]) or ""
            if not description.startswith(f"{kinds[stage].__name__}("):  # NamedTuple's own docstring
                yield from (description, "")
            yield from (_row("Name", "Value", "Unit", "Reason"), _row(*["---"] * 4))
            for each in list_parameters():
                if each.stage == stage:
                    value = ", ".join(map(str, each.value)) if isinstance(each.value, tuple) else each.value
                    yield _row(f"`{each.name}`", value, each.unit, each.reason)


PAGES = {
    "tables.md": table_lines,
    "commands.md": command_lines,
    "python.md": python_lines,
    "parameters.md": parameter_lines,
}


def page_text(name: str) -> str:
    return "\n".join([NOTICE, *PAGES[name]()]) + "\n"


if __name__ == "__main__":
    for page in PAGES:
        Path(__file__).with_name(page).write_text(page_text(page), encoding="utf-8")
