import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Method, Threads
from orthoduck.cli.output import show
from orthoduck.cli.reference_options import CallMethod, ReferenceName


def concordance(
    database: DatabasePath,
    reference: ReferenceName = None,
    method: CallMethod = Method.BEST,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """Measure the calls' selectivity and sensitivity against a reference."""
    show(orthoduck.open(database, threads=threads, memory=memory).concordance(reference, method=method.value))
