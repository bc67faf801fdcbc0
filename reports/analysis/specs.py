"""Read the SPECs in records as text, since a report has no method to ask."""

import re
from typing import NamedTuple


class Settings(NamedTuple):
    """A method's name, and its options' values as they are written."""

    name: str
    options: dict[str, str]

    @classmethod
    def of(cls, spec: str) -> "Settings":
        # A colon before a slash belongs to a value, such as the path C:\solver.exe.
        name, *settings = re.split(r":(?![\\/])", spec.strip())
        parts = (setting.partition("=") for setting in settings)
        return cls(name, {key.strip().replace("-", "_"): value.strip() for key, _, value in parts})

    @property
    def key(self) -> tuple[str, dict[str, object]]:
        """Equal for two spellings of one SPEC."""
        return self.name, {option: in_order(value) for option, value in self.options.items()}


def in_order(value: str) -> tuple[bool, float, str]:
    """A key by which 5 equals 5.0 and comes before 10, and words come last."""
    try:
        return False, float(value), ""
    except ValueError:
        return True, 0, value.lower() if value.lower() in ("true", "false", "none") else value
