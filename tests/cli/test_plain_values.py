"""typer's own conversion is the slow twin of `plain_values`."""

from functools import cache
from pathlib import Path
from typing import get_type_hints

import pytest
import typer
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.core import TyperCommand

from orthoduck.cli.app import COMMANDS, build_app
from orthoduck.cli.plain_values import NotPlainError, plain_values

WORDS = ["7", "007", "-3", "1.5", "1_0", " 4", "٣", "", "all", "ALL", "dot", "a/../b", "-", "~", __file__]


@cache
def command_of(name):
    return typer.main.get_command(build_app([name])).commands[name]


def quick_values(command, arguments):
    words, _, _ = command.make_parser(typer.Context(command)).parse_args(list(arguments))
    return plain_values(command.params, get_type_hints(command.callback), words)


def comparable(values):
    """typer's wrapper of a command turns an empty list into None."""
    lists = {name: list(value) or None for name, value in values.items() if isinstance(value, list | tuple)}
    return repr(sorted((values | lists).items()))


@settings(max_examples=12 * settings().max_examples)
@given(name=st.sampled_from(COMMANDS), data=st.data())
def test_a_plain_value_is_the_one_that_typer_gives(name, data):
    command, options, positional = command_of(name), [], []
    extra = data.draw(st.lists(st.sampled_from(command.params), max_size=3))
    for parameter in [*(each for each in command.params if each.required), *extra]:
        word = data.draw(st.sampled_from(WORDS))
        if parameter.param_type_name == "option":
            options += parameter.opts[:1] if parameter.is_flag else [parameter.opts[0], word]
        else:
            positional.append(word)
    arguments = [*options, "--", *positional]
    try:
        quick = quick_values(command, arguments)
    except NotPlainError:
        return
    context = typer.Context(command, allow_extra_args=True)
    TyperCommand.parse_args(command, context, arguments)
    assert comparable(quick) == comparable(context.params)


def test_a_usual_command_line_is_plain():
    arguments = ["a.fa", "b.fa", "-o", "p.duckdb", "--keep", "all", "--threads", "2", "--biotype", "x", "-v"]
    values = quick_values(command_of("compare"), arguments)
    chosen = [values[name] for name in ("output", "keep", "threads", "biotype", "verbose", "min_length")]
    assert chosen == [Path("p.duckdb"), "all", 2, ["x"], True, 20]


@pytest.mark.parametrize("rest", [[], ["-o", "p", "--help"], ["-o", "p", "--threads", "x"]])
def test_help_and_mistakes_are_left_to_typer(rest):
    with pytest.raises(NotPlainError):
        quick_values(command_of("compare"), ["a.fa", "b.fa", *rest])
