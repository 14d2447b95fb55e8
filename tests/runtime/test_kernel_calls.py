import pickle
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pytest

from orthoduck.runtime.jit import inline, intrinsic, kernel, types
from orthoduck.runtime.kernels import functions, workers


class Record(NamedTuple):
    table: np.ndarray
    pair: tuple[int, float]
    flag: bool


@kernel
def weigh(record, weights, out, offset=1):
    total = 0.0
    for row in range(record.table.shape[0]):
        for column in range(record.table.shape[1]):
            total += record.table[row, column] * weights[column]
        out[row] = total
    return record.pair[0] + offset, (np.log2(total) * record.pair[1], not record.flag), np.uint64(1 << 63)


@intrinsic
def constant_value(typing_context, number):
    if isinstance(number, types.IntegerLiteral):
        return types.int64(number), lambda context, *_: context.get_constant(
            types.int64, number.literal_value
        )
    return None


@inline
def pass_on(number):
    return constant_value(number)


@kernel
def seven_or_raise(fail):
    if fail:
        raise ValueError
    return pass_on(7)


@kernel
def allocate(size):
    return len(np.zeros(size))


@pytest.fixture
def no_plain_numba(monkeypatch):
    monkeypatch.setattr(functions, "_report_fall_back", lambda _, reason: pytest.fail(str(reason)))


@pytest.mark.parametrize("layout", [lambda array: array, lambda array: array[::-2].T])
def test_a_kernel_does_what_its_python_does_on_any_thread(layout, no_plain_numba):
    def compare(seed):
        rng = np.random.default_rng(seed)
        table, weights = layout(rng.integers(1, 200, (6, 4), np.uint8)), layout(rng.random(8))
        table.flags.writeable = False
        record = Record(table, (np.int32(-seed), -0.5), np.bool_(seed % 2))
        out, expected_out = np.zeros((2, len(table)))
        number, (real, flag), unsigned = weigh(record, weights, out=out)
        expected = weigh.__wrapped__(record, weights, expected_out)
        assert (number, (pytest.approx(real), flag), unsigned) == expected
        assert out == pytest.approx(expected_out)

    with ThreadPoolExecutor(4) as threads:
        list(threads.map(compare, range(40)))


def test_constants_reach_intrinsics_and_exceptions_reach_python(no_plain_numba):
    assert seven_or_raise(False) == 7
    with pytest.raises(RuntimeError, match="seven_or_raise"):
        seven_or_raise(True)


def test_a_faulty_kernel_gets_the_message_of_numba():
    with pytest.raises(Exception, match=r"zeros\(int64\)"):
        allocate(3)


@pytest.mark.parametrize(
    "argument", ["text", [1], np.array(["text"]), np.zeros(1, np.dtype(int).newbyteorder())]
)
def test_other_arguments_are_refused(argument, monkeypatch):
    monkeypatch.setattr(workers, "compile_now", None)
    with pytest.raises(TypeError, match="A kernel takes"):
        allocate(argument)


def test_a_kernel_is_pickled_by_name():
    assert pickle.loads(pickle.dumps(weigh)) is weigh
