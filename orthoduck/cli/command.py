"""Make a command of a function, adding what commands share.

A first parameter `pair: Pair` becomes DATABASE, --threads and --memory. A function that returns a `Table`
has it printed, and takes -o FILE. Every command takes --verbose and --quiet, and refuses a second path for
an option that takes one.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Any, get_type_hints

from typer.core import TyperCommand

import orthoduck
from orthoduck.cli import options
from orthoduck.cli.messages import set_loudness, without_tracebacks
from orthoduck.cli.output import show, table_rows
from orthoduck.cli.plain_values import NotPlainError, plain_values
from orthoduck.errors import OrthoduckError
from orthoduck.exports.spreadsheet import spreadsheet_line
from orthoduck.runtime.progress import whole_run

# An option that names a path has one of these as its metavar.
PATH_METAVARS = ("FILE", "FOLDER", "PATH")


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """typer would keep the last of several paths, and pass over the others in silence."""
        words, left_over, given = self.make_parser(ctx).parse_args(list(args))
        with without_tracebacks():
            for option in given:
                if option.metavar in PATH_METAVARS and not option.multiple and given.count(option) > 1:
                    raise OrthoduckError(
                        f"{' or '.join(option.opts)} is given {given.count(option)} times, "
                        f"but takes one {option.metavar.lower()}. Give it once."
                    )
        if not left_over:
            with suppress(NotPlainError):
                ctx.params = plain_values(self.params, get_type_hints(self.callback), words)
                return []
        return super().parse_args(ctx, args)


def as_command(function: Callable[..., Any]) -> Callable[..., None]:
    own = signature(function)
    takes_pair = "pair" in own.parameters
    takes_file = own.return_annotation == options.Table and "output" not in own.parameters

    def call(arguments: dict[str, Any]) -> Any:
        if takes_pair:
            resources = {name: arguments.pop(name) for name in ("threads", "memory")}
            arguments["pair"] = orthoduck.open(arguments.pop("database"), **resources)
        return function(**arguments)

    def command(verbose: bool, quiet: bool, **arguments: Any) -> None:
        if verbose or quiet:
            set_loudness(verbose, quiet)
        output = arguments.pop("output") if takes_file else None
        with without_tracebacks(), whole_run():
            if output in (None, Path("-")):
                show(call(arguments))
                return
            from orthoduck.exports.destination import output_file

            with output_file(output, _inputs(arguments)) as file:
                table = call(arguments)
                file.writelines(
                    [table] if isinstance(table, str) else map(spreadsheet_line, table_rows(table))
                )

    listed = [each.replace(kind=each.KEYWORD_ONLY) for each in own.parameters.values()]
    if takes_file:
        listed.append(_parameter("output", options.TableFile, None))
    if takes_pair:
        listed[0] = _parameter("database", options.DatabasePath, Parameter.empty)
        listed += [_parameter("threads", options.Threads, None), _parameter("memory", options.Memory, None)]
    listed += [_parameter("verbose", options.Verbose, False), _parameter("quiet", options.Quiet, False)]
    command.__doc__ = function.__doc__
    command.__signature__ = Signature(listed)  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in listed}
    return command


def _parameter(name: str, annotation: Any, default: Any) -> Parameter:
    return Parameter(name, Parameter.KEYWORD_ONLY, annotation=annotation, default=default)


def _inputs(arguments: dict[str, Any]) -> Iterator[Any]:
    """Each path among the arguments, and what each database among them was made from."""
    from orthoduck.database.files import reading_any
    from orthoduck.database.schema import holds_groups
    from orthoduck.runtime.locks import is_duckdb_file

    for value in arguments.values():
        for path in value if isinstance(value, list) else [value]:
            if isinstance(path, Path):
                yield str(path)
                if is_duckdb_file(path):
                    with reading_any(path) as database:
                        step = "database/groups/inputs" if holds_groups(database) else "exports/inputs"
                        yield from database.rows(step)
