"""Read gene annotations, whatever their format, and fit them to a genome."""

from orthoduck.readers.annotations.fitting import fit_annotation
from orthoduck.readers.annotations.reading import read_annotation
from orthoduck.readers.annotations.records import Annotation

__all__ = ["Annotation", "fit_annotation", "read_annotation"]
