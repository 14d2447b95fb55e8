#!/bin/sh
# Install orthoduck into .venv, write a small pair of genomes into example/, and find their orthologs.
set -eu
cd "$(dirname "$0")/.."
python3 -m venv .venv
.venv/bin/pip install --quiet --editable .
.venv/bin/python examples/make_example.py example
.venv/bin/orthoduck compare example/one.fa example/two.fa \
    --genes1 example/one.gff3 --genes2 example/two.gff3 -o example/pair.duckdb --force
echo
.venv/bin/orthoduck query example/pair.duckdb \
    "SELECT gene1, gene2, name1, score, evidence FROM ortholog ORDER BY gene1 LIMIT 5"
