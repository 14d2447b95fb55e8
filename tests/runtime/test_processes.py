"""Calls in helper processes behave like calls here."""

import logging
import os
import signal

import pytest

from orthoduck.errors import InputError, OrthoduckError
from orthoduck.runtime.processes import Helpers


def complain(path):
    print("noise")
    logging.getLogger("orthoduck").warning(f"{path} is odd")
    raise InputError(path, "bad", 3)


def test_results_messages_errors_and_deaths_reach_the_caller(caplog):
    with Helpers(are_wanted=True) as helpers:
        first, second, third = (helpers.call(os.getpid) for _ in range(3))
        assert os.getpid() == first != second == third
        with pytest.raises(InputError, match="x, line 3: bad"):
            helpers.call(complain, "x")
        assert caplog.messages == ["x is odd"]
        with pytest.raises(OrthoduckError, match="was killed"):
            helpers.call(os.kill, second, signal.SIGKILL)


def test_no_helper_outlives_its_block():
    with Helpers(are_wanted=True) as helpers:
        _, helper = (helpers.call(os.getpid) for _ in range(2))
    with pytest.raises(ProcessLookupError):
        os.kill(helper, 0)
