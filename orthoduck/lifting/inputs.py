"""What every stage of a lift reads."""

from typing import NamedTuple

from orthoduck.alignment.spliced.signals import Signals
from orthoduck.lifting.bases import GenomeBases
from orthoduck.lifting.source import SourceAnnotation


class LiftInputs(NamedTuple):
    source: SourceAnnotation
    target: GenomeBases
    signals: Signals
    threads: int
