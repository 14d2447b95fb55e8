"""The share of each genome that nems cover, window by window."""

import itertools

import numpy as np
import pandas as pd

from orthoduck.database.steps import Database
from orthoduck.report.layout import Axis

WINDOWS = 1500


def window_width(axis: Axis) -> int:
    """The least round width that needs no more than WINDOWS windows, sequence ends apart."""
    widths = (digit * 10**power for power in itertools.count() for digit in (1, 2, 5))
    return next(width for width in widths if width * WINDOWS >= axis.high - axis.low)


def load_windows(database: Database, axis: Axis) -> pd.DataFrame:
    """Columns: start, end, bases (A, C, G and T) and covered."""
    return database.frame(
        "report/coverage", genome=axis.genome, low=axis.low, high=axis.high, width=window_width(axis)
    )


def covered_tracks(axis: Axis, windows: pd.DataFrame) -> pd.DataFrame:
    """The tracks of a whole genome, with the sums of their windows."""
    first, past = (np.searchsorted(windows["start"], axis.tracks[edge]) for edge in ("start", "end"))
    before = {column: np.append(0, windows[column].cumsum()) for column in ("bases", "covered")}
    return axis.tracks.assign(**{column: sums[past] - sums[first] for column, sums in before.items()})
