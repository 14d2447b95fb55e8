import orthoduck
from orthoduck.cli.options import DatabasePath, Memory, Threads
from orthoduck.cli.output import show


def copies(database: DatabasePath, threads: Threads = None, memory: Memory = None) -> None:
    """List duplicated genes, telling the lineal copy from the others."""
    show(orthoduck.open(database, threads=threads, memory=memory).copies())
