"""What really happened to two lineages, as tables. Coordinates are 0-based and half-open."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from orthoduck.simulation.evolution import Lineage


def lineal_intervals(lineages: Sequence[Lineage]) -> pd.DataFrame:
    """The runs of sites that neither lineage overwrote."""
    one, two = lineages
    bounds = np.flatnonzero(np.diff((one.origin >= 0) & (two.origin >= 0), prepend=False, append=False))
    return pd.DataFrame({"start": bounds[::2], "end": bounds[1::2]})


def duplications(lineages: Sequence[Lineage], length: int) -> pd.DataFrame:
    """Each duplication since the split, oldest first in each genome."""
    tables = []
    for genome, lineage in enumerate(lineages, start=1):
        source, target = lineage.duplications().T
        columns = {"source_start": source, "source_end": source + length}
        columns |= {"target_start": target, "target_end": target + length}
        tables.append(pd.DataFrame({"genome": genome} | columns))
    return pd.concat(tables, ignore_index=True)


def ancestry(lineages: Sequence[Lineage]) -> pd.DataFrame:
    """Each genome, cut into the runs that descend from consecutive sites of the ancestor."""
    tables = []
    for genome, lineage in enumerate(lineages, start=1):
        origin = lineage.origin
        is_copy = origin < 0
        ancestral = np.where(is_copy, ~origin, origin)
        breaks = np.flatnonzero((np.diff(ancestral) != 1) | np.diff(is_copy)) + 1
        start, end = np.append(0, breaks), np.append(breaks, len(origin))
        columns = {"start": start, "end": end, "ancestor_start": ancestral[start], "is_copy": is_copy[start]}
        tables.append(pd.DataFrame({"genome": genome} | columns))
    return pd.concat(tables, ignore_index=True)
