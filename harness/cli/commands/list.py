"""`list`: the names that other commands take."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from cyclopts import Parameter

if TYPE_CHECKING:
    from methods.runtime.options import Option

Rows = list[tuple[object, ...]]
# In a narrower terminal, each of them would hold only a word or two of a line.
WIDTH_FOR_FIVE_COLUMNS = 130


def list_(
    what: Literal["suites", "methods", "formats"],
    /,
    *,
    plugin: Annotated[tuple[Path, ...], Parameter(metavar="FILE.py")] = (),
    solvers: Annotated[tuple[Path, ...], Parameter(metavar="FILE.toml")] = (),
) -> int:
    """Show the suites, the methods with their options, or the file formats.

    Parameters
    ----------
    what
        The names to show.
    plugin
        A Python file that declares more methods. May be given several times.
    solvers
        A TOML file that declares external programs as methods. May be given several times.
    """
    from harness.display.terminal import console, table

    if what == "suites":
        shown = table(["suite", "what it holds", "instances"], _suites(), words=2)
    elif what == "methods" and console().width < WIDTH_FOR_FIVE_COLUMNS:
        rows = [
            (name, f"{summary} [{', '.join(dict.fromkeys([family, kind]))}] {options}")
            for name, family, kind, summary, options in _methods(plugin, solvers)
        ]
        shown = table(
            ["method", "what it does [family, kind] options, default first"], rows, words=2
        )
    elif what == "methods":
        headers = ["method", "family", "kind", "what it does", "options, default first"]
        shown = table(headers, _methods(plugin, solvers), words=5)
    else:
        shown = table(["format", "extensions", "use", "what it is"], _formats(), words=4)
    console().print(shown)
    return 0


def _suites() -> Rows:
    from generators import load_suite, suite_names

    suites = {name: load_suite(name) for name in suite_names()}
    return [(name, suite.description, len(suite.cases)) for name, suite in suites.items()]


def _methods(plugins: tuple[Path, ...], solvers: tuple[Path, ...]) -> list[tuple[str, ...]]:
    from harness.execution.extensions import load_extensions
    from methods.runtime.registry import all_methods

    load_extensions(plugins, solver_files=solvers)
    return [
        (name, m.family, m.kind, m.summary, " ".join(map(option_text, m.options.values())))
        for name, m in all_methods().items()
    ]


def option_text(option: "Option") -> str:
    from methods.runtime.options import REQUIRED

    choices = (True, False) if option.type is bool else option.choices
    values = [] if option.default is REQUIRED else [option.default]
    values += [choice for choice in choices if choice != option.default]
    texts = [
        str(value).lower() if isinstance(value, bool | None) else str(value) for value in values
    ]
    return f"{option.name}={'|'.join(texts) or '...'}"


def _formats() -> Rows:
    from ksubgraph.formats.catalogue import FORMATS

    return [
        (name, " ".join(f.extensions), "read, write" if f.writable else "read", f.description)
        for name, f in FORMATS.items()
    ]
