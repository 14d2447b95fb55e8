import gzip
import os
import signal
import subprocess
import threading

import pytest

import orthoduck
from tests.cli.terminal import on_terminal
from tests.helpers import (
    assert_one_error,
    command,
    compare,
    invoke,
    listing,
    match_rows,
    obey_permissions,
    random_dna,
    run,
    table_contents,
)


def test_genomes_may_come_from_standard_input_and_a_named_pipe(genomes, pair, output):
    os.mkfifo(fifo := output.with_name("fifo"))
    threading.Thread(
        target=fifo.write_bytes, args=(gzip.compress(genomes[1].read_bytes()),), daemon=True
    ).start()
    result = run("compare", "-", fifo, "-o", output, "--keep", "all", input=genomes[0].read_text())
    assert result.returncode == 0, result.stderr
    assert table_contents(orthoduck.open(output)) == table_contents(pair)
    assert "Genome 1   stdin: 21,200 bases" in result.stdout


@pytest.mark.parametrize("inputs", [["-", "-"], ["-", "two.fa", "--genes1", "/dev/stdin"]])
def test_one_pipe_cannot_serve_twice(genomes, output, inputs):
    result = run("compare", *inputs, "-o", output, input=">a\nACGT\n", cwd=genomes[0].parent)
    assert_one_error(result, "only once")


def test_standard_input_is_not_awaited_from_a_terminal(genomes, output):
    code, shown = on_terminal("compare", "-", genomes[1], "-o", output)
    assert code == 1
    assert "nothing is piped" in shown


def test_ctrl_c_ends_the_wait_for_a_silent_pipe(genomes, output):
    arguments = command("compare", "-", genomes[1], "-o", output)
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(b">a\n" + b"ACGT\n" * 100_000)  # more than a pipe holds, so reading has begun
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=120) == 130
        assert process.stderr.read().splitlines()[-1] == b"Interrupted."
    assert listing(output.parent) == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "no such file"),
        (b"", "is empty"),
        (gzip.compress(b">a\n" + b"ACGT" * 999)[:-9], "truncated"),
        (b"@read\nACGT\n+\nIIII\n", "FASTQ"),
        (b">p\nMKLVEEFPQRSLLIW\n>p\nMEEF\n", "two proteins"),
        (b">a\nACGT\n>a\nACGT\n", "line 3"),
    ],
    ids=["missing", "empty", "truncated", "reads", "protein", "duplicate"],
)
def test_a_bad_genome_gets_one_message_and_leaves_nothing(genomes, output, content, message):
    bad = output.with_name("bad.fa")
    if content is not None:
        bad.write_bytes(content)
    assert_one_error(invoke("compare", genomes[0], bad, "-o", output), "bad.fa", message)
    assert set(listing(output.parent)) <= {"bad.fa"}


def test_a_missing_input_is_found_before_any_is_read(genomes, output):
    stages = []
    with pytest.raises(orthoduck.InputError, match="no such file"):
        orthoduck.compare(genomes[0], "missing.fa", output, progress=lambda *stage: stages.append(stage))
    assert stages == []


def test_a_read_only_folder_can_be_read_but_not_written(genomes, existing, tmp_path_factory):
    folder, elsewhere = existing.parent, tmp_path_factory.mktemp("elsewhere") / "new.duckdb"
    (genome := folder / "one.fa").write_bytes(genomes[0].read_bytes())
    existing.chmod(0o444)
    folder.chmod(0o555)
    try:
        read = run(
            "compare", genome, genome, "-o", elsewhere, "--include1", "chrA", preexec_fn=obey_permissions
        )
        written = run("compare", *genomes, "-o", folder / "new.duckdb", preexec_fn=obey_permissions)
        existing.chmod(0o644)  # DuckDB still could not write its log beside it
        blocks = run("blocks", existing, preexec_fn=obey_permissions)
        changed = run("blocks", existing, "--min-span", "5", preexec_fn=obey_permissions)
    finally:
        folder.chmod(0o755)
    assert read.returncode == 0, read.stderr
    assert_one_error(written, "cannot be written", "Choose another folder")
    assert len(blocks.stdout.splitlines()) == 3, blocks.stderr
    assert_one_error(changed, "pair.duckdb", "Work on a copy")
    assert listing(folder) == ["one.fa", "pair.duckdb"]


def test_odd_sequence_names_come_through_unchanged(tmp_path):
    names = ["gi|12|ref|NC_1.2|", "it's", '"quoted"', "染色体é", "a;DROP--", "[b]x[/b]", "$1?", "NULL", "007"]
    genome = {name: random_dna(50, seed) for seed, name in enumerate(names)}
    pair = compare(tmp_path, genome, genome)
    assert match_rows(pair.nems()) == sorted((name, 0, name, 0, 50, "+", 1) for name in names)
    listed = invoke("query", pair.path, "SELECT chrom1 FROM nem ORDER BY sequence_id1")
    assert listed.stdout.splitlines() == ["chrom1", *names]


def test_a_hundred_thousand_contigs(tmp_path):
    letters = random_dna(3_000_000)
    contigs = {f"contig{number}": letters[30 * number : 30 * number + 30] for number in range(100_000)}
    pair = compare(tmp_path, contigs, letters, min_length=30)
    assert match_rows(pair.nems()) == sorted(
        (name, 0, "chr", 30 * number, 30, "+", 1) for number, name in enumerate(contigs)
    )
