"""Genomes evolved along a species tree, whose true history is known.

history = evolve("((a:0.3,b:0.3):0.2,c:0.5);", seed=1, rates=Rates(founders=200))
write_proteomes(history, folder)  # a.faa, a.bed, ...; write_genomes gives a.fa, a.gff3, ...
history.orthologs("a", "b"), history.one_to_one("a", "b"), history.orthogroups(), history.duplications()
"""

from tests.evolved.evolution import Rates, evolve
from tests.evolved.files import write_genomes, write_proteomes
from tests.evolved.history import History, pairs_within

__all__ = ["History", "Rates", "evolve", "pairs_within", "write_genomes", "write_proteomes"]
