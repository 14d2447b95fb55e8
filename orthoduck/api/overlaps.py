from orthoduck.api.base import ComparisonFile


class OverlapMethods(ComparisonFile):
    pass
