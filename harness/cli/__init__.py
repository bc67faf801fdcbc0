"""The command line: flags in, text and an exit status out."""

from harness.cli.app import main

__all__ = ["main"]
