"""The errors that are not faults of the program."""

import difflib
from collections.abc import Iterable

# Beyond this many names, a list of them all hides the message.
MOST_NAMES_LISTED = 25


class InputError(ValueError):
    """Raised for all bad input. The message names the cause, and is all that a command prints."""


class Unsupported(Exception):
    """A method raises this, with the reason, to end its run with the status `unsupported`."""


class Infeasible(Unsupported):
    """It is proved that no subset meets the constraints. Its argument says what shows it."""

    PREFIX = "no subset meets the constraints"
    BY_SEARCH = "a search shows that every choice holds a pair that must stay apart"

    def __str__(self) -> str:
        return f"{self.PREFIX}: {super().__str__()}"

    @classmethod
    def said_by(cls, status: str, message: object) -> bool:
        """Whether a run ended by raising this."""
        return status == "unsupported" and str(message).startswith(cls.PREFIX)


def unknown_name(what: str, name: str, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among the valid ones, with the nearest that is."""
    names = list(valid)
    message = f"unknown {what} {name!r}."
    if not names:
        return InputError(f"{message} There are none.")
    folded = {candidate.casefold(): candidate for candidate in names}
    nearest = difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.4)
    if nearest:
        message += f" Did you mean {folded[nearest[0]]!r}?"
    if len(names) <= MOST_NAMES_LISTED:
        message += f" Choose from: {', '.join(names)}."
    return InputError(message)
