from orthoduck.api.base import ComparisonFile


class PlotMethods(ComparisonFile):
    pass
