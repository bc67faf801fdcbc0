"""The r-th largest of some numbers, for kernels: numba's own partition takes long to compile."""

from ksubgraph.core.arrays import Floats
from methods.runtime.compiled import loop_kernel


@loop_kernel
def select_largest(values: Floats, count: int, r: int) -> float:
    """Move the r largest of the first `count` values to the front, and return the r-th."""
    low, high, place = 0, count - 1, r - 1
    while low < high:
        pivot, left, right = values[(low + high) >> 1], low, high
        while left <= right:
            while values[left] > pivot:
                left += 1
            while values[right] < pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left += 1
                right -= 1
        if right < place:
            low = left
        if place < left:
            high = right
    return values[place]
