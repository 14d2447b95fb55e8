#!/bin/sh
# Install orthoduck and the test tools into .venv, and run the tests in parallel. Arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."
python3 -m venv .venv
.venv/bin/pip install --quiet --editable ".[test]"
exec .venv/bin/python -m pytest --numprocesses auto --maxprocesses 4 "$@"
