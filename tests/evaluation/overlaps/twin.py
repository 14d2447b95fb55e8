"""The slow, obvious twin of the overlap classes: look at every pair of matches."""

STRONGEST_FIRST = ["embedding", "full", "partial", "none"]


def _sites(match):
    chrom1, start1, chrom2, start2, length = match[:5]
    return [
        {(chrom, site) for site in range(start, start + length)}
        for chrom, start in ((chrom1, start1), (chrom2, start2))
    ]


def _pair_class(own, other):
    sides = list(zip(own, other, strict=True))
    if any(theirs < ours for ours, theirs in sides):
        return "embedding"
    if any(theirs == ours for ours, theirs in sides):
        return "full"
    return "partial" if any(theirs & ours for ours, theirs in sides) else "none"


def overlap_classes(nems, ems=()):
    """The class of each nem, by its strongest overlap with any other of these matches."""
    sites = {match: _sites(match) for match in (*nems, *ems)}
    return {
        nem: min(
            (_pair_class(sites[nem], sites[other]) for other in sites if other != nem),
            key=STRONGEST_FIRST.index,
            default="none",
        )
        for nem in nems
    }
