"""Count the errors of gene pairs against a reference."""

from typing import NamedTuple

import pandas as pd

Pairs = set[tuple[str, str]]
IDENTITY_BINS = [0, 30, 35, 40, 50, 60, 100]
ONE_TO_ONE = r"(?:ortholog_)?(?:one2one|one-to-one|1:1)"


class Score(NamedTuple):
    pairs: int
    wanted: int
    found: int
    wrong: int  # the reference lacks the pair, though it lists one of its genes

    @property
    def errors(self) -> int:
        return self.wanted - self.found + self.wrong


class Reference(NamedTuple):
    listed: Pairs
    one_to_one: Pairs

    @staticmethod
    def of(table: pd.DataFrame) -> "Reference":
        """Without a column `type`, every pair is taken as one-to-one."""
        single = table[table["type"].str.fullmatch(ONE_TO_ONE, na=False)] if "type" in table else table
        return Reference(pairs_of(table), pairs_of(single))

    def judge_calls(self, table: pd.DataFrame) -> Score:
        """One-to-one calls owe only the one-to-one pairs. Another listed pair is neither found nor wrong."""
        return self._judge(pairs_of(table), self.one_to_one)

    def judge_pairs(self, table: pd.DataFrame) -> Score:
        return self._judge(pairs_of(table), self.listed)

    def _judge(self, made: Pairs, wanted: Pairs) -> Score:
        listed1, listed2 = ({pair[side] for pair in self.listed} for side in (0, 1))
        wrong = sum(one in listed1 or two in listed2 for one, two in made - self.listed)
        return Score(len(made), len(wanted), len(made & wanted), wrong)


def pairs_of(table: pd.DataFrame) -> Pairs:
    return set(zip(table["gene1"], table["gene2"], strict=True))


def errors_table(scores: dict[str, Score]) -> str:
    lines = ["| Calls | Pairs | Found | Wrong | Errors |", "| --- | --- | --- | --- | --- |"]
    lines += [
        f"| {name} | {own.pairs:,} | {own.found:,} of {own.wanted:,} ({own.found / max(own.wanted, 1):.1%}) "
        f"| {own.wrong:,} ({own.wrong / max(own.pairs, 1):.2%}) | {own.errors:,} |"
        for name, own in scores.items()
    ]
    return "\n".join(lines) + "\n"


def identity_table(name: str, hits: pd.DataFrame, calls: pd.DataFrame) -> str:
    lines, called = (
        [f"| Identity, % | Pairs of {name} | Also called |", "| --- | --- | --- |"],
        pairs_of(calls),
    )
    for identity, rows in hits.groupby(pd.cut(hits["identity"], IDENTITY_BINS), observed=True):
        lines.append(f"| {identity} | {len(rows):,} | {len(pairs_of(rows) & called) / len(rows):.0%} |")
    return "\n".join(lines) + "\n"
