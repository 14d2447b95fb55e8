import gzip

import pytest

from orthoduck import InputError
from tests.evaluation.references.samples import CHIMP, HUMAN, read
from tests.evaluation.references.test_formats import HOMOLOGIES, write_dump, write_homology_tsv
from tests.readers.packings import mutants

_ROWS = list(zip(HUMAN[:3], CHIMP, strict=False))
TABLES = {
    "list": "".join(f"{one} {two}\n" for one, two in _ROWS),
    "BioMart": "Gene stable ID,Chimpanzee gene stable ID,Chimpanzee homology type\n"
    + "".join(f'"{one}",{two},ortholog_one2one\n' for one, two in _ROWS),
    "OrthoFinder": "Orthogroup\ta\tb\n" + "".join(f"OG1\t{one}, {HUMAN[5]}\t{two}\n" for one, two in _ROWS),
    "one against all": "Orthogroup\tSpecies\ta\tOrthologs\n"
    + "".join(f"OG1\tb\t{one}\t{two}\n" for one, two in _ROWS),
}


def outcomes(damaged, content, reference, count=150):
    seen = set()
    for mutant in mutants(content, count):
        damaged.write_bytes(mutant)
        try:
            seen.add(bool(read(reference)))
        except InputError:
            seen.add("refused")
    return seen


@pytest.mark.parametrize("form", [*TABLES, "homologies"])
def test_a_damaged_table_gives_pairs_or_a_message(tmp_path, form):
    path = write_homology_tsv(tmp_path / "table", HOMOLOGIES)
    assert outcomes(path, TABLES.get(form, path.read_text()).encode(), path) == {True, "refused"}


@pytest.mark.parametrize("table", ["genome_db", "gene_member", "homology", "homology_member"])
def test_a_damaged_dump_gives_pairs_or_a_message(tmp_path, table):
    write_dump(tmp_path / "dump")
    path = tmp_path / "dump" / f"{table}.txt.gz"
    assert outcomes(path, gzip.decompress(path.read_bytes()), path.parent, 40) == {True, "refused"}
