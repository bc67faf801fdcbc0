"""docs/commands.md, from the parser that also prints `--help`."""

import inspect
from collections.abc import Iterator

from cyclopts import App, Argument

from docs.tools.layout import paragraphs, table
from harness.cli import exits
from harness.cli.app import app

FIRST = ("solve", "verify", "run", "report")
SHARED = "Problem"
HEADER = ("Flag", "Meaning")


def page() -> Iterator[str]:
    yield "# Commands"
    yield (
        "`ksubgraph`, `python -m ksubgraph` and `python -m harness` are the same program. Each "
        "command\nprints its flags with `--help`. Results go to standard output, and progress to "
        "standard error."
    )
    yield table(["Exit status", "Meaning"], exits.MEANINGS.items())
    names = [name for name in app if not name.startswith("-")]
    for name in dict.fromkeys([*FIRST, *sorted(names)]):
        yield f"## `{name}`"
        yield from _command(app[name])
    yield "## Flags of the problem"
    yield (
        "These say what to ask, and how to [read the file](formats.md). Each is also a keyword in "
        "Python and\na key of a suite's `[[instances]]`, with `_` in place of `-`."
    )
    yield table(HEADER, map(_row, filter(_is_shared, _arguments(app["solve"]))))


def _command(command: App) -> Iterator[str]:
    yield from paragraphs(inspect.getdoc(command.default_command).split("\n\nParameters\n")[0])
    arguments = _arguments(command)
    yield table(HEADER, (_row(argument) for argument in arguments if not _is_shared(argument)))
    if any(map(_is_shared, arguments)):
        yield "It also takes the [flags of the problem](#flags-of-the-problem)."


def _arguments(command: App) -> list[Argument]:
    return [one for one in command.assemble_argument_collection(parse_docstring=True) if one.show]


def _is_shared(argument: Argument) -> bool:
    return any(group.name == SHARED for group in argument.parameter.group)


def _row(argument: Argument) -> tuple[str, str]:
    name, value = argument.names[0], argument.parameter.metavar
    if choices := argument.get_choices():
        value = "|".join(choices)
    if argument.field_info.kind is inspect.Parameter.VAR_POSITIONAL:
        usage = f"{name}..."
    elif argument.is_positional_only():
        usage = value or name
    else:
        usage = f"{name} {value}" if value else name
    return f"`{usage}`", f"{argument.parameter.help}{' Required.' if argument.required else ''}"
