"""How a run can end, in the words of docs/records.md."""

from typing import Literal, get_args

# How a run stopped. Whether it is `optimal` or `invalid` follows from what it reported.
Ending = Literal["finished", "time_limit", "memory_limit", "unsupported", "error"]
Status = Literal["optimal", Ending, "invalid"]

STATUSES: tuple[str, ...] = get_args(Status)
FAILED = ("error", "invalid")
