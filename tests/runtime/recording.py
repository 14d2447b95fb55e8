"""Fail any test in which the package calls a kernel with types that `orthoduck compile` does not build."""

import fcntl
import inspect
import pkgutil
import sys

import pytest

from orthoduck.runtime.kernels.functions import Kernel
from orthoduck.runtime.kernels.request import RARE, RECORDED, recorded_lines
from orthoduck.runtime.kernels.signatures import flatten, parse, signature_of

REMEDY = "Run the kernel's tests with `pytest --record-kernels`, and commit recorded.txt."
_calls = set()


def pytest_addoption(parser):
    parser.addoption(
        "--record-kernels", action="store_true", help="Update the list of kernels to build ahead."
    )


def pytest_configure():
    prepared_call = Kernel.call

    def noted_call(kernel, arguments):
        caller = sys._getframe(2).f_globals["__name__"]
        if kernel.name.startswith("orthoduck.") and not caller.startswith("tests."):
            _calls.add((kernel.name, flatten(arguments, [])))
        return prepared_call(kernel, arguments)

    Kernel.call = noted_call


@pytest.fixture(autouse=True)
def _only_recorded_kernels(request):
    yield
    lines = {f"{name} {signature_of(kinds)}" for name, kinds in _calls.copy()}
    _calls.clear()
    if lines and (missing := lines - set(recorded_lines())):
        if not request.config.getoption("--record-kernels"):
            pytest.fail(
                "\n".join(["The ahead-of-time build misses:", *sorted(missing), REMEDY]), pytrace=False
            )
        _record(missing)


def pytest_sessionfinish(session):
    if session.config.getoption("--record-kernels"):
        _record(set())


def _record(missing):
    with RECORDED.open("r+") as file:
        fcntl.flock(file, fcntl.LOCK_EX)  # tests run in parallel
        lines = {line for line in file.read().splitlines() if fits_its_kernel(line.removesuffix(RARE))}
        file.seek(0)
        file.writelines(f"{line}\n" for line in sorted(lines | missing))
        file.truncate()


def fits_its_kernel(line):
    name, _, signature = line.partition(" ")
    try:
        kernel, kinds = pkgutil.resolve_name(name), parse(signature)
    except (ImportError, AttributeError):
        return False
    return (
        isinstance(kernel, Kernel) and len(kinds) == len(inspect.signature(kernel).parameters) and _fit(kinds)
    )


def _fit(kinds):
    tuples = [kind for kind in kinds if isinstance(kind, tuple) and len(kind) == 2]
    return all(
        len(getattr(record, "_fields", fields)) == len(fields) and _fit(fields) for record, fields in tuples
    )
