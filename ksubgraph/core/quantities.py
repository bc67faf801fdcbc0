"""Time limits, memory limits, subset sizes and seeds, as people write them."""

import math
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ksubgraph.core.errors import InputError

# Seeds are handed to solvers that take a signed 32-bit integer.
LARGEST_SEED = 2**31 - 1
# A larger number is a date or one seed, given in place of a count, and its plan would fill memory.
MOST_SEEDS = 10**6

_NUMBER = r"(\d+\.?\d*|\.\d+)"
_SECONDS = {"": 1, "ms": 1e-3, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_BYTES = {"k": 2**10, "m": 2**20, "g": 2**30, "t": 2**40}


def parse_time_limit(text: str | float) -> float | None:
    """Seconds from 90, `90s`, `10m` or `2h`; None from `none`."""
    written = str(text).strip().lower()
    if written == "none":
        return None
    match = re.fullmatch(rf"({_NUMBER}(?:e[-+]?\d+)?)\s*([a-z]*)", written)
    if match and match[3] in _SECONDS:
        seconds = float(match[1]) * _SECONDS[match[3]]
        if 0 < seconds < math.inf:
            return seconds
    raise InputError(
        f"{text!r} is not a time limit: give a positive time such as 90, 90s, 10m or 2h, or none"
    )


def parse_memory_limit(text: str) -> int | None:
    """Bytes from `500M` or `4G` (powers of 1024); None from `none`."""
    written = text.strip().lower()
    if written == "none":
        return None
    match = re.fullmatch(rf"{_NUMBER}\s*([kmgt])(?:i?b)?", written)
    if match and (size := int(Fraction(match[1]) * _BYTES[match[2]])):
        return size
    raise InputError(
        f"{text!r} is not a memory limit: give a positive size such as 500M or 4G, or none"
    )


def parse_k(text: str | int, n: int) -> int:
    """A subset size from 10, or from `25%` of n, rounded to the nearest with halves going up."""
    written = str(text).strip()
    if re.fullmatch(r"[-+]?\d{1,18}", written):
        k = int(written)
    elif match := re.fullmatch(rf"{_NUMBER}\s*%", written):
        k = math.floor(Fraction(match[1]) * n / 100 + Fraction(1, 2))
    else:
        raise InputError(f"{text!r} is not a value of k: give a whole number or a share like 25%")
    if not 0 <= k <= n:
        raise InputError(f"k is {written}, outside 0..{n}, the number of vertices")
    return k


def is_several(k: object) -> bool:
    """Whether k is a range or a list, even one that comes to a single size."""
    if isinstance(k, str):
        return ".." in k or "," in k
    return isinstance(k, Iterable) and getattr(k, "ndim", 1) > 0


def parse_sizes(given: Any, n: int) -> list[int]:
    """The sizes in `5..20`, `10..100:10` or one k, or in a list of those, in the order given."""
    if not is_several(given):
        return [parse_k(given, n)]
    if not isinstance(given, str) or "," in given:
        parts = given.split(",") if isinstance(given, str) else given
        if not (sizes := [size for part in parts for size in parse_sizes(part, n)]):
            raise InputError(f"k is {given!r}, which holds no size")
        return sizes
    if match := re.fullmatch(r"([^:]+?)\.\.([^:.][^:]*)(?::([^:]+))?", given):
        first, last = parse_k(match[1], n), parse_k(match[2], n)
        if first <= last and (steps := _steps(match[1], match[2], match[3] or "1", n)):
            return steps
    raise InputError(f"{given!r} is not a range of k: give a rising one, as in 5..20 or 10..100:10")


def _steps(first: str, last: str, step: str, n: int) -> list[int]:
    """Shares are stepped through as shares, so that `10%..50%:10%` ends at half."""
    low, high, stride = (_unrounded(text, n) for text in (first, last, step))
    if not stride:
        return []
    if stride < 1:
        return list(range(parse_k(first, n), parse_k(last, n) + 1))
    count = math.floor((high - low) / stride) + 1
    return [math.floor(low + place * stride + Fraction(1, 2)) for place in range(count)]


def _unrounded(text: str, n: int) -> Fraction:
    if match := re.fullmatch(rf"{_NUMBER}\s*%", text := text.strip()):
        return Fraction(match[1]) * n / 100
    return Fraction(int(text) if re.fullmatch(r"\+?\d{1,18}", text) else 0)


def parse_seeds(given: str | int) -> range:
    """The seeds 0 to N-1 from N, or from `A..B` those two and all between."""
    written = str(given).strip()
    if match := re.fullmatch(r"(\d{1,18})\s*\.\.\s*(\d{1,18})", written):
        seeds = range(int(match[1]), int(match[2]) + 1)
    else:
        seeds = range(int(written) if re.fullmatch(r"\+?\d{1,18}", written) else 0)
    if not seeds:
        raise InputError(
            f"give a whole number of at least 1, or a rising range such as 101..110, not {given!r}"
        )
    if seeds[-1] > LARGEST_SEED:
        raise InputError(f"a seed is at most {LARGEST_SEED}, not {seeds[-1]}")
    if len(seeds) > MOST_SEEDS:
        raise InputError(f"{len(seeds):,} seeds are too many. For the one seed S, write S..S")
    return seeds
