import random

import orthoduck
from tests.evaluation.references.samples import write_table
from tests.helpers import invoke


def test_the_commands_take_two_genomes_to_their_concordance(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bases = "".join(random.Random(1).choices("ACGT", k=900))
    for name in "ab":
        (tmp_path / f"{name}.fa").write_text(f">{name}\n{bases}\n")
        write_table(
            tmp_path / f"{name}.bed", [(name, 300 * i, 300 * i + 200, f"{name}{i}") for i in range(3)]
        )
    orthoduck.compare("a.fa", "b.fa", "pair.duckdb", genes1="a.bed", genes2="b.bed")
    write_table(tmp_path / "old.csv", [("b0", "a0"), ("b2", "a1")], ",")
    write_table(tmp_path / "new.csv", [("b0", "a0"), ("b1", "a1")], ",")

    def run(command):
        result = invoke(*command.split())
        assert result.returncode == 0, result.stderr
        return result.stdout

    assert "old\tone-to-one\t2\t2\n" in run("add-reference pair.duckdb old.csv")
    assert "found\tany\t1\t2\t0.5\n" in run("concordance pair.duckdb --method rbh")
    assert "errors\tany\t3\t\t\n" in run("concordance pair.duckdb")
    assert "missed_no_match\ta1\tb2\t" in run("discrepancies pair.duckdb")
    run("add-reference pair.duckdb new.csv")
    changes = run("changes pair.duckdb --old-reference old --new-reference new --summary")
    assert "surviving\tconfirmed\t1\n" in changes
