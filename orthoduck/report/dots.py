"""What a dot plot of nems draws. Every nem is either a line of its own or part of a square's sum."""

from dataclasses import dataclass

import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.report.layout import Axis, window_of
from orthoduck.synteny.blocks import TooManyNemsError, stage_blocks

GRIDS = (320, 160, 80)  # squares a side; each is half the last, so that they merge exactly
MAX_SQUARES = 2 * GRIDS[-1] ** 2
FEW_NEMS = 16  # of one maxmer: so few can be listed in linear time
SPARE_PAIRS = 5_000_000  # pairs beyond the number of occurrences that are still quick to list


@dataclass(frozen=True)
class Dots:
    lines: pd.DataFrame
    squares: pd.DataFrame
    blocks: pd.DataFrame
    all_blocks: int


def nems_are_quadratic(database: Database) -> bool:
    ((nems, occurrences),) = database.rows("report/census")
    return bool(nems > occurrences + SPARE_PAIRS)


def choose_blocks(database: Database, wanted: bool) -> str | None:
    """Fill the table drawn_block. If the blocks are wanted and cannot be had, say why."""
    if not wanted:
        return None
    if not database.value("synteny/exist") and nems_are_quadratic(database):
        return (
            "Synteny blocks are left out, since repeats make the nems slow to chain. "
            "`orthoduck blocks` stores them, and they are then drawn."
        )
    try:
        stage_blocks(database)
    except TooManyNemsError as error:
        return f"Synteny blocks are left out. {error}"
    database.execute("report/take_blocks")
    return None


def load_dots(database: Database, axes: list[Axis], max_lines: int, max_blocks: int) -> Dots:
    window = window_of(axes)
    ((listed, crowded),) = database.rows("report/stage_dots", few=FEW_NEMS, **window)
    if listed + crowded <= max_lines:
        database.execute("report/list_crowded")
    shortest = database.value("report/shortest_line", lines=max_lines)
    grid = GRIDS[0] if crowded <= SPARE_PAIRS else GRIDS[-1]
    squares = database.frame("report/squares", shortest=shortest, grid=grid, **window)
    while len(squares) > MAX_SQUARES:
        grid //= 2
        squares[["across", "up"]] //= 2
        squares = squares.groupby(["across", "up", "is_reverse"], as_index=False).sum()
    blocks = database.frame("report/blocks", blocks=max_blocks, **window)
    return Dots(
        lines=database.frame("report/lines", shortest=shortest),
        squares=_with_corners(squares, axes, grid),
        blocks=blocks.drop(columns="total"),
        all_blocks=int(blocks["total"].iloc[0]) if len(blocks) else 0,
    )


def _with_corners(squares: pd.DataFrame, axes: list[Axis], grid: int) -> pd.DataFrame:
    for channel, column, axis in zip("xy", ("across", "up"), axes, strict=True):
        place, side = squares.pop(column), (axis.high - axis.low) / grid
        squares[channel] = (axis.low + place * side).round(1)
        squares[f"{channel}2"] = (axis.low + (place + 1) * side).round(1)
    return squares
