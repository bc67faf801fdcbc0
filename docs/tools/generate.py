"""Write the pages that are made from the code: `python -m docs.tools.generate`."""

from pathlib import Path

from docs.tools import api, catalogue, commands

DOCS = Path(__file__).parents[1]
NOTICE = "<!-- Made from the code by `python -m docs.tools.generate`. Do not edit it here. -->"


def pages() -> dict[Path, str]:
    modules = {"api.md": api, "catalogue.md": catalogue, "commands.md": commands}
    return {
        DOCS / name: "\n\n".join([*module.page(), NOTICE]) + "\n"
        for name, module in modules.items()
    }


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
