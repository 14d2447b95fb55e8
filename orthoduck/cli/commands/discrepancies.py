from orthoduck.cli.options import CallMethod, Pair, ReferenceName, Table


def discrepancies(pair: Pair, reference: ReferenceName = None, method: CallMethod = "best") -> Table:
    """List the pairs on which the calls and a reference differ."""
    return pair.discrepancies(reference, method=method)
