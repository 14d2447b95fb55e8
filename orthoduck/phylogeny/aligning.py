"""Align many pairs of proteins, in tasks that a runner can keep and hand out."""

import numpy as np

from orthoduck.alignment import protein_pairs
from orthoduck.alignment.protein_pairs import Alignments, Pairs
from orthoduck.alignment.protein_set import ProteinSet
from orthoduck.phylogeny.tasks import Runner, Stage, Work

_RESIDUES_PER_TASK = 1 << 23


def unseeded(query: np.ndarray, target: np.ndarray) -> Pairs:
    zeros = np.zeros(len(query), np.int64)
    return Pairs(query.astype(np.int64), target.astype(np.int64), diagonal=zeros, is_doubtful=zeros)


def align_pairs(proteins: ProteinSet, pairs: Pairs, runner: Runner, stage: Stage | str) -> Alignments:
    task_of_pair = proteins.lengths[pairs.query].cumsum() // _RESIDUES_PER_TASK
    cuts = np.flatnonzero(np.diff(task_of_pair)) + 1
    tasks = [Pairs(*columns) for columns in zip(*(np.split(column, cuts) for column in pairs), strict=True)]
    longest = [proteins.lengths[np.append(task.query, task.target)].max(initial=0) for task in tasks]
    memory = [protein_pairs.memory(int(length)) for length in longest]
    parts = runner.run(Work(stage, _align, proteins, tasks, memory, kept_as=Alignments))
    return Alignments(*map(np.concatenate, zip(*parts, strict=True)))


def _align(proteins: ProteinSet, pairs: Pairs) -> Alignments:
    return protein_pairs.align(proteins, pairs, threads=1)
