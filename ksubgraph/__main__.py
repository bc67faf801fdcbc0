"""The command line, as `ksubgraph` and as `python -m ksubgraph`."""

import sys

from ksubgraph.own_packages import own_packages


@own_packages()
def main() -> int:
    from harness import cli

    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
