from orthoduck.api.base import ComparisonFile


class ExportMethods(ComparisonFile):
    pass
