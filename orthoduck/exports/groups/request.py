"""What is to be exported from the groups of many genomes, and which options each format takes."""

from dataclasses import dataclass

from orthoduck.errors import OrthoduckError

_OF_FOLDERS = ("group", "markers", "min-genomes")
OPTIONS_OF_GROUP_FORMAT = {
    "proteins": _OF_FOLDERS,
    "cds": _OF_FOLDERS,
    "protein-alignments": _OF_FOLDERS,
    "codon-alignments": _OF_FOLDERS,
    "core-proteins": ("group", "min-genomes"),
    "core-codons": ("group", "min-genomes"),
    "representative-proteins": ("group",),
    "representative-cds": ("group",),
    "cafe": ("group",),
}


@dataclass(frozen=True)
class GroupRequest:
    format: str
    groups: list[str]
    markers: bool
    min_genomes: int | None

    @property
    def is_dna(self) -> bool:
        return "cds" in self.format or "codon" in self.format

    @property
    def is_core(self) -> bool:
        return self.format.startswith("core-")

    def given_options(self) -> list[str]:
        given = {"group": self.groups, "markers": self.markers, "min-genomes": self.min_genomes is not None}
        return [option for option, is_given in given.items() if is_given]

    def check(self) -> None:
        """Refuse an option that would have no effect, since the user would take it to have had one."""
        for option in self.given_options():
            if option not in OPTIONS_OF_GROUP_FORMAT[self.format]:
                formats = [name for name, taken in OPTIONS_OF_GROUP_FORMAT.items() if option in taken]
                raise OrthoduckError(
                    f"--{option} does not apply to {self.format}. It is for {', '.join(formats)}."
                )
        if self.min_genomes is not None and not (self.markers or self.is_core):
            raise OrthoduckError("--min-genomes chooses among the markers. Give --markers too.")
        if self.min_genomes is not None and self.min_genomes < 2:
            raise OrthoduckError("A marker is in at least 2 genomes. Raise --min-genomes.")
