"""What every stage of a lift reads."""

from typing import NamedTuple

from orthoduck.alignment.spliced.signals import Signals
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.source import Source


class LiftInputs(NamedTuple):
    source: Source
    target: GenomeBases
    signals: Signals
    threads: int
