"""A kernel with the types of its arguments, and the list of those that the package uses."""

import pkgutil
from pathlib import Path
from typing import Any, NamedTuple

from orthoduck.runtime.kernels import machine
from orthoduck.runtime.kernels.fingerprint import fingerprint
from orthoduck.runtime.kernels.signatures import parse, signature_of

RECORDED = Path(__file__).with_name("recorded.txt")
RARE = "  # rare"


class Request(NamedTuple):
    name: str  # module:function
    signature: str
    digest: str
    size: int
    level: str

    @staticmethod
    def of(kernel: Any, kinds: tuple[Any, ...]) -> "Request":
        return Request(kernel.name, signature_of(kinds), *fingerprint(kernel, kinds), machine.level())

    @staticmethod
    def from_line(line: str) -> "Request":
        name, _, signature = line.partition(" ")
        return Request.of(pkgutil.resolve_name(name), parse(signature))

    @property
    def line(self) -> str:
        return f"{self.name} {self.signature}"

    @property
    def key(self) -> str:
        return f"{self.name.rpartition(':')[2].rpartition('.')[2]}-{self.digest}-{self.level}"


def recorded_lines() -> list[str]:
    """Each kernel that the package calls from Python, with each signature."""
    return [line.removesuffix(RARE) for line in RECORDED.read_text().splitlines()]


def usual_lines(packages: tuple[str, ...]) -> list[str]:
    """Those of some packages or modules, named from within orthoduck, that most jobs need."""
    prefixes = tuple(f"orthoduck.{package}{end}" for package in packages for end in ".:")
    lines = RECORDED.read_text().splitlines()
    return [line for line in lines if line.startswith(prefixes) and not line.endswith(RARE)]
