"""Give each unit its locus: from the nems, then from its protein's seeds, then between its neighbours."""

from dataclasses import dataclass, field

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.lifting.chains import Anchors, find_chains
from orthoduck.lifting.frames import search_frames
from orthoduck.lifting.intervals import search_intervals
from orthoduck.lifting.loci import POINTS_PER_BASE, Locus, Setting, align_loci
from orthoduck.lifting.source import NO_TEMPLATE
from orthoduck.parameters.lifting import LOCUS_CHOICE
from orthoduck.runtime.progress import Listener, stage

FLANK = 500  # bases beside a unit, whose nems speak for the lineal copy
MOST_NEMS = 16  # of one string; those of a larger family tell nothing of place
MOST_LOCI, MOST_LOCI_WITH_COPIES = 4, 100
CHANCE_LOCI = 0.05  # expected between unrelated genomes
LEAST_LONE_COVERAGE = 0.3  # without neighbours, less is a shared domain
LEAST_LONE_SHARE = 0.8  # of its best score, for a second choice that no neighbour supports
LEAST_LONE_IDENTITY = 0.5  # of the median of the proteins that have neighbours; less is an old paralog
COPY_COVERAGE, COPY_SHARE = 0.8, 0.7  # of the unit, and of its placed locus's score
_LEVEL = 30  # bases by which the two sides of an origin may differ in offset


@dataclass
class Placement:
    locus: Locus | None = None
    neighbours: int = 0
    parts: list[Locus] = field(default_factory=list)  # the rest of it, on other sequences
    copies: list[Locus] = field(default_factory=list)
    interval: tuple[int, int, int] | None = None  # where it would lie: a track, a start and an end
    flank_identity: float = 0  # of the two genes that bound that interval
    has_taken_locus: bool = False


class Placer:
    def __init__(self, database: Database, setting: Setting, with_copies: bool) -> None:
        self.database, self.setting, self.with_copies = database, setting, with_copies
        self.loci: list[Locus] = []
        self.sizes = np.array([unit.size for unit in setting.source.units])
        self.templates = np.array([unit.template for unit in setting.source.units])
        lengths = np.diff(setting.source.templates.bounds).tolist()
        self.worths = POINTS_PER_BASE * np.array(
            [
                unit.size if unit.template == NO_TEMPLATE else 3 * lengths[unit.template]
                for unit in setting.source.units
            ]
        )

    def place(self, listener: Listener | None) -> list[Placement]:
        database = self.database
        with stage("Placing genes by nems", listener):
            nems = self._nem_anchors()
            self._add(nems, "nems")
            self._choose()
        is_open = self.templates != NO_TEMPLATE
        is_open[database.execute("lifting/list_settled", **LOCUS_CHOICE._asdict()).fetchnumpy()["unit"]] = (
            False
        )
        anchors = self._with_frames(nems, is_open, listener)
        with stage("Placing genes by proteins", listener):
            database.execute("lifting/drop_loci", units=np.flatnonzero(is_open).tolist())
            self._add(anchors, "proteins")
            self._choose()
        with stage("Placing genes between neighbours", listener):
            intervals = [
                (unit, *self._on_track(*row[:3])) for unit, *row in self._intervals(unplaced_only=False)
            ]
            self._add(search_intervals(self.setting, intervals), "neighbours")
            self._choose()
        placements, parts = self._placements()
        if self.with_copies:  # sought last, so that they change no gene's place
            is_placed = np.array([own.locus is not None for own in placements])
            anchors = self._with_frames(nems, is_placed, listener)
            with stage("Placing copies", listener):
                self._add(anchors, "proteins", MOST_LOCI_WITH_COPIES)
                self._take_copies(placements, parts)
        return placements

    def _with_frames(self, nems: Anchors, is_sought: np.ndarray, listener: Listener | None) -> Anchors:
        """The nems of the units that are sought, and their proteins' matches in the six frames."""
        source, target, _, threads = self.setting
        with stage("Searching six frames", listener, 2 * int(target.lengths.sum())) as advance:
            chosen = self.templates[is_sought & (self.templates != NO_TEMPLATE)]
            found = [search_frames(source, chosen, target, threads, advance)] if len(chosen) else []
        return Anchors.join([nems.take(is_sought[nems.unit]), *found])

    def _nem_anchors(self) -> Anchors:
        source, target = self.setting.source, self.setting.target
        rows = [
            (unit.track, *source.assembly.forward(unit.track, unit.low, unit.low + unit.size))
            for unit in source.units
        ]
        track, start, end = np.array(rows).T.copy()
        units = {"unit": np.arange(len(rows)), "track": track, "start": start, "end": end}
        units["is_coding"] = np.array([unit.template != NO_TEMPLATE for unit in source.units])
        with self.database.staged(new_unit=units):
            self.database.execute("lifting/start")
        columns = self.database.execute(
            "lifting/nem_anchors",
            flank=FLANK,
            most=MOST_NEMS,
            first_id=target.first_id,
            points=POINTS_PER_BASE,
        ).fetchnumpy()
        return Anchors(*(np.asarray(column, np.int64) for column in columns.values()))

    def _add(self, anchors: Anchors, found_by: str, most: int = MOST_LOCI) -> None:
        target = self.setting.target
        chains = find_chains(
            self._across_origins(anchors), self.sizes, self.worths, np.repeat(target.lengths, 2), most
        )
        loci, first = align_loci(self.setting, chains, found_by), len(self.loci)
        self.loci += loci
        blocks = np.concatenate([np.empty((0, 2), np.int64), *(locus.blocks for locus in loci)])
        owner = np.repeat(np.arange(len(loci)), [len(locus.blocks) for locus in loci])
        names = ("unit", "track", "score", "bits", "identity", "coverage", "nem_score")
        columns = {name: np.array([getattr(locus, name) for locus in loci], np.float64) for name in names}
        with self.database.staged(
            new_locus=columns | {"locus": first + np.arange(len(loci))},
            new_block={"locus": first + owner, "low": blocks[:, 0].copy(), "high": blocks[:, 1].copy()},
        ):
            self.database.execute(
                "lifting/add_loci",
                first_id=target.first_id,
                is_flanked=found_by == "neighbours",
                **LOCUS_CHOICE._asdict(),
            )

    def _across_origins(self, anchors: Anchors) -> Anchors:
        """A sequence is a circle if a unit runs off its end and on at its start. Count on past the end."""
        target = self.setting.target
        start, length = anchors.y - anchors.x, target.lengths[anchors.track >> 1]
        is_inside = (anchors.x >= 0) & (anchors.x < self.sizes[anchors.unit])
        after, before = (
            np.flatnonzero(own & is_inside) for own in (start < 0, start + self.sizes[anchors.unit] > length)
        )
        keys = (anchors.unit << 32 | anchors.track) * 1024
        offsets = [(start[after] + length[after]) // _LEVEL % 1024, start[before] // _LEVEL % 1024]
        joined = after[
            np.isin(keys[after] + offsets[0], keys[before] + offsets[1]) & (length[after] > 10 * _LEVEL)
        ]
        target.tracks.is_circular[anchors.track[joined] >> 1] = True
        return anchors._replace(
            y=anchors.y + length * ((start < 0) & target.tracks.is_circular[anchors.track >> 1])
        )

    def _find_clear(self) -> None:
        tried = len(self.sizes) * max(1, int(self.setting.target.lengths.sum()) // 500)
        floor = np.log2(tried / CHANCE_LOCI)
        self.database.execute("lifting/find_clear", floor=floor, least_coverage=LEAST_LONE_COVERAGE)

    def _choose(self) -> None:
        """The neighbours are counted by the choice before this one."""
        self._find_clear()
        self.database.execute("lifting/guess")
        self.database.execute(
            "lifting/count_neighbours",
            least_lone_share=LEAST_LONE_SHARE,
            least_lone_identity=LEAST_LONE_IDENTITY,
            **LOCUS_CHOICE._asdict(),
        )
        self._fill_slots()

    def _fill_slots(self) -> None:
        while self.database.value("lifting/choose"):
            pass

    def _intervals(self, unplaced_only: bool) -> list[tuple[int, ...]]:
        return self.database.rows("lifting/intervals", unplaced_only=unplaced_only, **LOCUS_CHOICE._asdict())

    def _on_track(self, track: int, start: int, end: int) -> tuple[int, int, int]:
        return track, *self.setting.target.forward(track, start, end)

    def _placements(self) -> tuple[list[Placement], list[int]]:
        """With the numbers of the loci that were taken as parts."""
        database, placements = self.database, [Placement() for _ in self.sizes]
        for unit, locus, neighbours in database.rows("lifting/list_placed"):
            placements[unit].locus, placements[unit].neighbours = self.loci[locus], neighbours
        for unit, track, start, end, identity in self._intervals(unplaced_only=True):
            placements[unit].interval, placements[unit].flank_identity = (
                self._on_track(track, start, end),
                identity,
            )
        for (unit,) in database.rows("lifting/list_displaced"):
            placements[unit].has_taken_locus = True
        parts = [
            number
            for (number,) in database.rows("lifting/list_free")
            if self._take_as_part(self.loci[number], placements)
        ]
        return placements, parts

    def _take_copies(self, placements: list[Placement], parts: list[int]) -> None:
        self._find_clear()
        self.database.execute("lifting/open_copies", parts=parts, coverage=COPY_COVERAGE, share=COPY_SHARE)
        self._fill_slots()
        for (number,) in self.database.rows("lifting/list_copies"):
            placements[self.loci[number].unit].copies.append(self.loci[number])

    def _take_as_part(self, locus: Locus, placements: list[Placement]) -> bool:
        """It must hold another stretch of the unit, about as alike, and both must run off their sequences."""
        own = placements[locus.unit]
        if own.locus is None or locus.identity < own.locus.identity - 0.15:
            return False
        (low, high), held = locus.covered, [own.locus, *own.parts]
        if any(
            min(high, other.covered[1]) - max(low, other.covered[0]) > 0.5 * (high - low) for other in held
        ):
            return False
        earlier, later = sorted((locus, own.locus), key=lambda each: each.covered)
        if is_part := self._runs_off(earlier, at_end=True) and self._runs_off(later, at_end=False):
            own.parts.append(locus)
        return is_part

    def _runs_off(self, locus: Locus, at_end: bool) -> bool:
        anchors, (least, most) = locus.anchors, self.setting.target.bounds(locus.track)
        if at_end:
            return bool(anchors.y[-1] + 2 * (self.sizes[locus.unit] - anchors.x[-1]) > most)
        return bool(anchors.y[0] - 2 * anchors.x[0] < least)
