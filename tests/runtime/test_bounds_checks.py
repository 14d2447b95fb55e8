"""The mode with bounds checks catches planted overruns, and lets the last valid index pass."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from orthoduck.runtime.jit import get, inline, kernel, put
from orthoduck.runtime.vectors import LANES, largest, load, ramp, store

SIZE = 40
WAYS = INDEX, GET, PUT, LOAD, STORE = range(5)
TRIED = (-SIZE - 1, -1, 0, SIZE - LANES, SIZE - LANES + 1, SIZE - 1, SIZE)


@inline
def touch(array, way, index):
    if way == INDEX:
        return array[index]
    if way == GET:
        return get(array, index)
    if way == LOAD:
        return largest(load(array, index))
    if way == PUT:
        put(array, index, 1)
    else:
        store(array, index, ramp(array, 1, 0))
    return 0


@kernel
def planted(array, way, index):
    return touch(array, way, index)


def outcome(way, index):
    """The message, if any, and whether the memory around the array was written."""
    memory = np.zeros(5 * SIZE, np.int16)
    message = None
    try:
        planted(memory[2 * SIZE : 3 * SIZE], way, index)
    except IndexError as error:
        message = str(error)
    return message, bool(memory[: 2 * SIZE].any() or memory[3 * SIZE :].any())


@pytest.fixture(scope="module")
def outcomes():
    program = (
        "import json; from tests.runtime.test_bounds_checks import TRIED, WAYS, outcome;"
        "print(json.dumps([[outcome(way, index) for index in TRIED] for way in WAYS]))"
    )
    environment = os.environ | {"ORTHODUCK_CHECK_BOUNDS": "1"}
    checkout = Path(__file__).parents[2]
    return json.loads(subprocess.check_output([sys.executable, "-c", program], env=environment, cwd=checkout))


@pytest.mark.parametrize(
    ("way", "valid"),
    [
        (INDEX, range(-SIZE, SIZE)),
        (GET, range(SIZE)),
        (PUT, range(SIZE)),
        (LOAD, range(SIZE - LANES + 1)),
        (STORE, range(SIZE - LANES + 1)),
    ],
)
def test_an_overrun_names_its_kernel_and_writes_nothing(outcomes, way, valid):
    for index, (message, has_spilled) in zip(TRIED, outcomes[way], strict=True):
        assert not has_spilled
        if index in valid:
            assert message is None
        else:
            assert f"In the kernel {__name__}:planted" in message
            assert way == INDEX or "touch reaches" in message


def test_the_usual_mode_checks_nothing():
    assert outcome(PUT, SIZE) == (None, True)
