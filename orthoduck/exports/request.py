"""What is to be exported, and which options each format takes. Light enough for `--help`."""

from dataclasses import dataclass

from orthoduck.errors import OrthoduckError

CATEGORIES_OF_MATCHES = {"nem": (1, 2, 3, 4), "mum": (1,), "em": (5, 6), "nem+em": (1, 2, 3, 4, 5, 6)}
_OF_MATCHES = ("matches", "category", "min-length", "max-length")
_OF_BLOCKS = ("blocks", "min-length", "max-length")
# Every format takes regions besides.
OPTIONS_OF_FORMAT = {
    "paf": (*_OF_MATCHES, "blocks"),
    "bedpe": (*_OF_MATCHES, "blocks"),
    "bed": (*_OF_MATCHES, "blocks", "genome"),
    "mummer": _OF_MATCHES,
    "fasta": _OF_MATCHES,
    "parquet": (*_OF_MATCHES, "blocks"),
    "s1.1": _OF_MATCHES,
    "s1.2": _OF_MATCHES,
    "chain": (*_OF_BLOCKS, "genome"),
    "tsv": ("method",),
    "anchors": ("method",),
    "orthoxml": ("method",),
    "gene-bed": ("genome",),
}


@dataclass(frozen=True)
class Request:
    format: str
    regions1: list[str]
    regions2: list[str]
    matches: str | None
    categories: list[int]
    min_length: int | None
    max_length: int | None
    blocks: bool
    genome: int | None
    method: str | None

    def given_options(self) -> list[str]:
        given = {
            "region1": self.regions1 or None,
            "region2": self.regions2 or None,
            "matches": self.matches,
            "category": self.categories or None,
            "min-length": self.min_length,
            "max-length": self.max_length,
            "blocks": self.blocks or None,
            "genome": self.genome,
            "method": self.method,
        }
        return [option for option, value in given.items() if value is not None]

    def check(self) -> None:
        """Refuse an option that would have no effect, since the user would take it to have had one."""
        for option in self.given_options():
            if option not in ("region1", "region2", *OPTIONS_OF_FORMAT[self.format]):
                formats = ", ".join(name for name, taken in OPTIONS_OF_FORMAT.items() if option in taken)
                raise OrthoduckError(f"--{option} does not apply to {self.format}. It is for {formats}.")
        if self.blocks and (self.matches or self.categories):
            raise OrthoduckError("Blocks have no category. Leave out --matches and --category, or --blocks.")
        if self.genome not in (None, 1, 2):
            raise OrthoduckError(f"There is no genome {self.genome!r}. Choose 1 or 2.")
        if self.format == "gene-bed" and (self.regions1 if self.genome == 2 else self.regions2):
            side = self.genome or 1
            raise OrthoduckError(f"This lists genome {side}. Give --region{side}, or --genome {3 - side}.")
        if min(self.min_length or 0, self.max_length or 0) < 0:
            raise OrthoduckError("A length cannot be negative.")
        if self.max_length is not None and (self.min_length or 0) > self.max_length:
            raise OrthoduckError(f"--min-length {self.min_length} exceeds --max-length {self.max_length}.")
        self._check_categories()

    def _check_categories(self) -> None:
        allowed = CATEGORIES_OF_MATCHES[self.matches or "nem+em"]
        if strays := [category for category in self.categories if category not in allowed]:
            raise OrthoduckError(
                f"No {self.matches or 'match'} has category {strays[0]!r}. "
                f"Choose from {', '.join(map(str, allowed))}."
            )
        if self.format == "s1.1" and max(self.chosen_categories()) > 4:
            raise OrthoduckError("The listing s1.1 holds no ems. Use --format s1.2.")

    def chosen_categories(self) -> list[int]:
        return sorted(set(map(int, self.categories or CATEGORIES_OF_MATCHES[self.matches or "nem"])))
