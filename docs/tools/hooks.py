"""Hooks of MkDocs, which make a site of pages that are written to be read as plain files.

The README becomes the first page. A file outside docs/ that a page links to is copied in, and a
folder gets a list of its files. MkDocs then checks every link and anchor.
"""

import json
import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[2]
LINK = re.compile(r"(?<=\]\()(?!\w+:)[^)#\s]+")
CODE = re.compile(r"`[^`\n]*`")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    def copy(path: Path) -> None:
        if _uri(path) not in files.src_uris:
            files.append(File.generated(config, _uri(path), abs_src_path=str(path)))

    copy(ROOT / "README.md")
    copy(ROOT / "CONTRIBUTING.md")
    for page in files.documentation_pages():
        for link in LINK.findall(page.content_string):
            target = _target(page, link)
            if target.is_file():
                copy(target)
            elif target.is_dir() and _uri(target) not in files.src_uris:
                held = sorted(path for path in target.iterdir() if path.is_file())
                for path in held:
                    copy(path)
                lines = [f"# {target.relative_to(ROOT).as_posix()}\n"]
                lines += [f"- [{path.name}]({path.name})" for path in held]
                files.append(File.generated(config, _uri(target), content="\n".join(lines)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    def moved(link: re.Match[str]) -> str:
        return posixpath.relpath(_uri(_target(page.file, link[0])), _folder(page.file))

    if page.file.abs_src_path:
        markdown = LINK.sub(moved, markdown)
    # GitHub needs this escape in a table's cell, and Python-Markdown would print it.
    return CODE.sub(lambda code: code[0].replace(r"\|", "|"), markdown)


@event_priority(-1)  # once the index is written
def on_post_build(config: MkDocsConfig) -> None:
    """Leave the campaigns' tables out of the search, which they would flood."""
    path = Path(config.site_dir, "search/search_index.json")
    index = json.loads(path.read_text("utf-8"))
    index["docs"] = [entry for entry in index["docs"] if "/report/" not in entry["location"]]
    path.write_text(json.dumps(index), "utf-8")


def _folder(page: File) -> str:
    return posixpath.dirname(page.src_uri) or "."


def _target(page: File, link: str) -> Path:
    return (Path(page.abs_src_path).parent / link).resolve()


def _uri(path: Path) -> str:
    """Where a file or a folder of the repository is in the site."""
    shown = path / "files.md" if path.is_dir() else path
    return shown.relative_to(ROOT).as_posix().removeprefix("docs/")
