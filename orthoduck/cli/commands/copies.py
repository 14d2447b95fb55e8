from orthoduck.cli.options import Pair, Table


def copies(pair: Pair) -> Table:
    """List duplicated genes, and tell which copy is lineal."""
    return pair.copies()
