"""Records for publishing: compressed, and without what they say about their owner's computer."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from harness.results.against import REPEATS_FOLDER, kept_against, kept_repeats
from harness.results.kept_references import REFERENCES_FILE, encode_references, kept_references
from harness.results.reading import PACKED_FILE, RUNS_FILE, read_records
from harness.results.records import Key, Record, packed
from harness.results.store import replace_file, unwritable
from ksubgraph import InputError

# The folders of an argument that is a path from the root or from a home, alone or after a flag.
_FOLDERS_OF_ARGUMENT = re.compile(r"^(--[\w-]+=)?[/~].*/(?=[^/])", re.DOTALL)
# Those of a path within other text, where it is taken to end at a space or at a SPEC's punctuation.
_FOLDERS_IN_TEXT = re.compile(r"""(?<![\w./*~-])/(?:[^\s/'",:=]+/)+""")
_TEXTS = ("method", "spec", "message")
_SCHEDULER = "--scheduler"


def write_packed(records: Sequence[Record], folder: Path) -> Path:
    """Write the records to `folder`, in place of a packed file only if nothing of it is lost."""
    path, partial = folder / PACKED_FILE, folder / f".{PACKED_FILE}.partial"
    copies = _kept_apart(records, [anonymous(record) for record in records])
    try:
        if (folder / RUNS_FILE).exists():
            raise InputError(f"{folder} has a {RUNS_FILE}, which is read first: pack elsewhere")
        if path.exists() and _marks(read_records(path)) - _marks(copies):
            raise InputError(f"other runs in {path} would be lost: delete it, or pack elsewhere")
        folder.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(packed(copies))
        return partial.replace(path)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise InputError(unwritable(folder, error)) from None


def pack_side_files(home: Path, folder: Path) -> None:
    """What else the report rests on: the user's references, and a campaign beside it."""
    files = {}
    if references := kept_references(home):
        files[REFERENCES_FILE] = encode_references(references)
    if against := kept_against(home):
        files[f"{REPEATS_FOLDER}/{PACKED_FILE}"] = packed(map(anonymous, kept_repeats(home)))
        copies = _kept_apart(against.records, [anonymous(record) for record in against.records])
        files |= against._replace(records=copies).files()
    try:
        for name, content in files.items():
            replace_file(folder / name, content)
    except OSError as error:
        raise InputError(unwritable(folder, error)) from None


def anonymous(record: Record) -> Record:
    """Every measurement stays. Logs and proofs are left behind, so the record names none."""
    texts = {name: text for name in _TEXTS if (text := getattr(record, name))}
    return replace(
        record,
        **{name: _FOLDERS_IN_TEXT.sub("", text) for name, text in texts.items()},
        # With the dot, no file's name can pass for a recipe.
        source=record.source and _FOLDERS_OF_ARGUMENT.sub("./", record.source),
        command=_anonymous_command(record.command or []),
        machine={**(record.machine or {}), "host": None},
        log=None,
        proof=None,
    )


def _anonymous_command(words: list[str]) -> list[str]:
    def shown(before: str, word: str) -> str:
        if before == _SCHEDULER:
            return "ADDRESS"
        if word.startswith(f"{_SCHEDULER}="):
            return f"{_SCHEDULER}=ADDRESS"
        return _FOLDERS_IN_TEXT.sub("", _FOLDERS_OF_ARGUMENT.sub(r"\1", word))

    return list(map(shown, ["", *words], words))


def _kept_apart(records: Sequence[Record], copies: list[Record]) -> list[Record]:
    """Runs must stay apart, and so must commands: the latest one sets a ranking's limit."""
    if len({copy.key for copy in copies}) < len(copies):
        raise InputError("two methods differ only in the folders of their options: rename a file")
    numbers: dict[str, dict[str, int]] = defaultdict(dict)
    for record, copy in zip(records, copies, strict=True):
        alike = numbers[repr(copy.command)]
        if (number := alike.setdefault(repr(record.command), len(alike) + 1)) > 1 and copy.command:
            copy.command.append(f"#{number}")
    return copies


def _marks(records: Iterable[Record]) -> set[tuple[Key, str | None]]:
    return {(record.key, record.finished_at) for record in records}
