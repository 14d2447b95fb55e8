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
    owed: Pairs  # the listed pairs whose genes are both in the input

    @staticmethod
    def of(table: pd.DataFrame) -> "Reference":
        """Without a column `type`, every pair is taken as one-to-one."""
        single = table[table["type"].str.fullmatch(ONE_TO_ONE, na=False)] if "type" in table else table
        return Reference(pairs_of(table), pairs_of(single), pairs_of(table))

    def among(self, genes1: set[str], genes2: set[str]) -> "Reference":
        """A pair that lost a gene cannot be found. It still shows that another call of the other is wrong."""
        owed = {(one, two) for one, two in self.owed if one in genes1 and two in genes2}
        return self._replace(one_to_one=self.one_to_one & owed, owed=owed)

    def judge_calls(self, table: pd.DataFrame) -> Score:
        """One-to-one calls owe only the one-to-one pairs. Another listed pair is neither found nor wrong."""
        return self._judge(pairs_of(table), self.one_to_one)

    def judge_pairs(self, table: pd.DataFrame) -> Score:
        return self._judge(pairs_of(table), self.owed)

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


def confidence_table(calls: pd.DataFrame, reference: Reference) -> str:
    lines = ["| Confidence | Calls | Right | Of all right calls | Wrong |", "| --- | --- | --- | --- | --- |"]
    all_right = len(pairs_of(calls) & reference.listed)
    for level in ("high", "medium", "low"):
        own = calls[calls["confidence"] == level]
        right, wrong = len(pairs_of(own) & reference.listed), reference.judge_calls(own).wrong
        lines.append(
            f"| {level} | {len(own):,} | {right:,} | {right / max(all_right, 1):.1%} "
            f"| {wrong:,} ({wrong / max(len(own), 1):.2%}) |"
        )
    return "\n".join(lines) + "\n"


def identity_table(name: str, hits: pd.DataFrame, calls: pd.DataFrame) -> str:
    lines, called = (
        [f"| Identity, % | Pairs of {name} | Also called |", "| --- | --- | --- |"],
        pairs_of(calls),
    )
    for identity, rows in hits.groupby(pd.cut(hits["identity"], IDENTITY_BINS), observed=True):
        lines.append(f"| {identity} | {len(rows):,} | {len(pairs_of(rows) & called) / len(rows):.0%} |")
    return "\n".join(lines) + "\n"
