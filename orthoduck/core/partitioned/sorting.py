"""Sort keys with their values in place, so that a giant group needs no second copy."""

import numpy as np

from orthoduck.runtime.jit import get, inline, kernel, put, shift_right

STACK_WORDS = 128
_INSERTION_SIZE = 12
_SCRAMBLE = 0x2545F4914F6CDD1D


@inline
def arbitrary_index(low: int, high: int, salt: int) -> int:
    """An index that no pattern in the data foresees, and that is the same in every run."""
    return low + (shift_right((salt + high - low) * _SCRAMBLE, 33) * (high - low) >> 31)


@inline
def _insertion_sort(keys: np.ndarray, values: np.ndarray, low: int, high: int) -> None:
    for index in range(low + 1, high):
        key, value = get(keys, index), get(values, index)
        while index > low and get(keys, index - 1) > key:
            put(keys, index, get(keys, index - 1))
            put(values, index, get(values, index - 1))
            index -= 1
        put(keys, index, key)
        put(values, index, value)


@inline
def _partition(keys: np.ndarray, values: np.ndarray, low: int, high: int, pivot: int) -> tuple[int, int]:
    """Move the keys up to `pivot` to the front, in order and with no branch. Returns their end and least."""
    front, least = low, pivot
    for index in range(low, high):
        key, value = get(keys, index), get(values, index)
        put(keys, index, get(keys, front))
        put(values, index, get(values, front))
        put(keys, front, key)
        put(values, front, value)
        front += key <= pivot
        least = min(least, key)
    return front, least


@inline
def _median_of_three(keys: np.ndarray, low: int, high: int) -> int:
    one, two = get(keys, arbitrary_index(low, high, low)), get(keys, arbitrary_index(low, high, 3 * high))
    return max(min(one, two), min(max(one, two), get(keys, (low + high) >> 1)))


@kernel
def sort_by_key(keys: np.ndarray, values: np.ndarray, low: int, high: int, stack: np.ndarray) -> None:
    """Quicksort. If most keys equal the least, their values usually keep their order."""
    waiting = 0
    while True:
        while high - low > _INSERTION_SIZE:
            pivot = _median_of_three(keys, low, high)
            middle, least = _partition(keys, values, low, high, pivot)
            if least == pivot:
                low = middle
            elif middle == high:
                high, _ = _partition(keys, values, low, high, pivot - 1)
            elif middle - low < high - middle:  # the larger part waits, which bounds the stack
                stack[waiting], stack[waiting + 1], high, waiting = middle, high, middle, waiting + 2
            else:
                stack[waiting], stack[waiting + 1], low, waiting = low, middle, middle, waiting + 2
        _insertion_sort(keys, values, low, high)
        if waiting == 0:
            return
        waiting -= 2
        low, high = stack[waiting], stack[waiting + 1]
