"""The command line. Each command is one function, whose signature and docstring are its help."""

import io
import os
import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from harness.cli.commands.check import check
from harness.cli.commands.compare import compare
from harness.cli.commands.conform import conform
from harness.cli.commands.export import export
from harness.cli.commands.generate import generate
from harness.cli.commands.list import list_
from harness.cli.commands.pack import pack
from harness.cli.commands.report import report
from harness.cli.commands.rudy import rudy
from harness.cli.commands.run import run
from harness.cli.commands.solve import solve
from harness.cli.commands.verify import verify
from harness.cli.exits import BAD_INPUT, INTERRUPTED, READER_GONE
from harness.cli.invocation import ARGUMENTS
from ksubgraph import InputError
from ksubgraph.own_packages import own_packages
from ksubgraph.version import __version__

app = App(
    name="ksubgraph",
    help="Solve the heaviest k-subgraph problem, and compare the published methods for it.",
    version=__version__,
    help_format="plaintext",
    default_parameter=Parameter(negative=(), show_default=False),
    result_action="return_value",
    suppress_keyboard_interrupt=False,
)
app.command(generate)
app.command(rudy)
app.command(export)
app.command(run, sort_key=0)
app.command(solve, sort_key=0)
app.command(report)
app.command(check)
app.command(compare)
app.command(pack)
app.command(verify)
app.command(conform)
app.command(list_, name="list")


@own_packages()
def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    ARGUMENTS.set(tuple(arguments))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a label may be outside its encoding
    try:
        status = app(arguments, exit_on_error=False, print_error=False)
        sys.stdout.flush()
    except (CycloptsError, InputError) as error:
        return _refuse(error, arguments)
    except KeyboardInterrupt:
        print("\nInterrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return READER_GONE
    return status or 0


def _refuse(error: Exception, arguments: Sequence[str]) -> int:
    from harness.cli.refusal import explain
    from harness.display.terminal import printable

    lines = (printable(line) for line in explain(error, arguments).splitlines())
    print("error:", "\n".join(lines), file=sys.stderr)
    return BAD_INPUT
