import pytest

from orthoduck.readers.annotations import fit_annotation, read_annotation


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as an annotation file; with `lengths`, also fit it to such a genome."""

    def read(content, lengths=None, biotypes=(), other=None, **options):
        path = tmp_path / "genes"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        annotation = read_annotation(path, biotypes, **options)
        return fit_annotation(annotation, lengths, "a.fa", other) if lengths else annotation

    return read
