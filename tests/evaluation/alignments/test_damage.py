import pytest

from orthoduck import InputError
from orthoduck.evaluation.alignments.sides import SideChooser
from orthoduck.evaluation.alignments.storing import _fitter
from orthoduck.readers.alignments.files import AlignmentFiles
from tests.evaluation.alignments.cases import WRITERS, as_maf
from tests.evaluation.alignments.test_import import ensembl_members, tar_of
from tests.readers.packings import mutants, zipped

FORMS = {name: lambda case, write=write: write(case).encode() for name, write in WRITERS.items()} | {
    "species": lambda case: as_maf(case, ("a.1.", "b.")).encode(),
    "tar": lambda case: tar_of(ensembl_members(case), "w").rstrip(b"\0"),
    "zip": lambda case: zipped(ensembl_members(case)),
}


@pytest.mark.parametrize("form", FORMS)
def test_damage_gives_runs_or_a_message(pair, case, tmp_path, form):
    with pair._reading() as database:
        fitter = _fitter(database)
    outcomes = set()
    for content in mutants(FORMS[form](case), 100):
        (tmp_path / "net").write_bytes(content)
        files, chooser = AlignmentFiles(tmp_path / "net"), SideChooser(fitter, "net", None, None)
        try:
            fitter.lay(chooser.pairs(list(files.records()), files.format), chooser.fit)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
