"""How the phylogeny has its heavy work done, without knowing of threads, clusters or caches."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

Result = TypeVar("Result")


class Stage(NamedTuple):
    """What users are told. Several works in a row may be the steps of one stage."""

    name: str
    step: int = 0
    steps: int = 1


class Work(NamedTuple, Generic[Result]):
    """`function(shared, task)` for each task. The function is pure, and all of this can be pickled."""

    stage: Stage | str
    function: Callable[[Any, Any], Result]
    shared: Any
    tasks: Sequence[Any]
    task_memory: Sequence[int] = ()  # in bytes; empty if each needs little
    shared_memory: int = 0  # what the tasks build from `shared`, once in each process
    kept_as: Callable[..., Result] | None = None  # a NamedTuple of arrays, for results that are worth keeping


class Runner(Protocol):
    def run(self, work: Work[Result]) -> list[Result]:
        """The results, in the order of the tasks."""
        ...
