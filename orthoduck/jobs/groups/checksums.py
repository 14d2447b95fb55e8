"""The checksums of a genome's files, by which the cache knows it."""

import hashlib
from pathlib import Path

from orthoduck.errors import InputError
from orthoduck.readers.folders.pairing import GenomeFiles
from orthoduck.readers.streams import stored_status
from orthoduck.runtime.files import file_sha256


def checksum_of_sequences(files: GenomeFiles) -> str:
    """That of its file, or of the checksums of its several files."""
    checksums = sorted(map(checksum, (files.sequences, *files.more_sequences)))
    return hashlib.sha256("".join(checksums).encode()).hexdigest() if files.more_sequences else checksums[0]


def checksum(path: Path) -> str:
    stored_status(path)
    try:
        return file_sha256(path)
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}). Check it.") from None
