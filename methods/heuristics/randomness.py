"""The kernels' random numbers: Park and Miller's minimal standard generator.

Its state is one number in an array of the search's own. So searches on several threads do not
disturb each other, and one that pauses goes on as if it had not.
"""

import numpy as np

from ksubgraph.core.arrays import Integers
from methods.runtime.compiled import step_kernel

MODULUS = 2**31 - 1
MULTIPLIER = 48271
# Neighbouring seeds would give first numbers that are close. Knuth's hash spreads them out.
SPREAD = 2654435761
# A number holds three fractions of this many bits.
FRACTION_BITS = 10
FRACTIONS = 2**FRACTION_BITS


def generator_of(seed: int) -> Integers:
    return np.array([int(seed) * SPREAD % (MODULUS - 1) + 1], np.int64)


@step_kernel
def draw(generator: Integers) -> int:
    """The next number, in 1..MODULUS - 1."""
    generator[0] = generator[0] * MULTIPLIER % MODULUS
    return generator[0]


@step_kernel
def below(limit: int, number: int, fraction: int) -> int:
    """A choice in 0..limit - 1 by fraction 0, 1 or 2 of a drawn number, with no division."""
    return (number >> FRACTION_BITS * fraction) % FRACTIONS * limit >> FRACTION_BITS
