from orthoduck.cli.options import CallMethod, Pair, ReferenceName, Table


def concordance(pair: Pair, reference: ReferenceName = None, method: CallMethod = "best") -> Table:
    """Measure selectivity and sensitivity against a reference."""
    return pair.concordance(reference, method=method)
