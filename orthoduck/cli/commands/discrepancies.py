import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Method, Threads
from orthoduck.cli.output import show
from orthoduck.cli.reference_options import CallMethod, ReferenceName


def discrepancies(
    database: DatabasePath,
    reference: ReferenceName = None,
    method: CallMethod = Method.BEST,
    threads: Threads = None,
    memory: Memory = None,
) -> None:
    """List the pairs on which the calls and a reference differ, by kind."""
    show(
        orthoduck.open(database, threads=threads, memory=memory).discrepancies(reference, method=method.value)
    )
