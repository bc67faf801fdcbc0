"""networkx's adjacency lists: a node and its neighbours on a line, or the multiline form."""

import re
from collections.abc import Callable

from ksubgraph.core.phrases import counted, quoted
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.readers.attributed import Network
from ksubgraph.formats.text.source import Source

# The program, the time and the graph's name. Below this, each node starts exactly one line.
HEADER = re.compile(r"(?i)\A(?:\s*+#.*\n){1,9}?\s*+# GMT .*\n\s*+#.*")

_COMMENT = re.compile(r"(?m)(?<!\S)#+(?:[ \t].*)?$")
_LINE_COMMENT = re.compile(r"(?m)^# .*")
_SEPARATORS = "\t,;|"
# A node of a grid is a tuple, with a space inside.
_WORD = re.compile(r"\([^()]*\)(?!\S)|\S+")
_WITH_COLON = re.compile(r"[^\s:]+:(?:\s|$)")
_NEIGHBOUR = re.compile(r"(.+?)([ \t,;|])(\{(?:['\"].*)?\})")
_ATTRIBUTE = re.compile(
    r"""['"]([^'"]*)['"]: (?:np\.\w+\()?('[^']*'|"[^"]*"|\[[^\]]*\]|\{[^}]*\}|\([^)]*\)|[^,)}]*)"""
)

Lines = dict[int, str]


def read_adjacency_lists(source: Source) -> Listing:
    text, by_networkx = HEADER.subn(lambda header: "\n" * header[0].count("\n"), source.text)
    stripped = map(
        str.strip, (_LINE_COMMENT if by_networkx else _COMMENT).sub("", text).split("\n")
    )
    lines = {number: line for number, line in enumerate(stripped, 1) if line}
    network = Network(source)
    if neighbour := next(filter(None, (_NEIGHBOUR.fullmatch(t) for t in lines.values())), None):
        _read_multiline(network, lines, neighbour[2])
        return network.listing()
    rows = _split(source, lines, bool(by_networkx))
    for line, (node, *neighbours) in rows.items():
        network.mention(node, line)
        for name in neighbours:
            network.mention(name, line)
            network.add_edge(node, name, line)
    return network.listing()


def _split(source: Source, lines: Lines, by_networkx: bool) -> dict[int, list[str]]:
    """The names on each line, under a separator that gives every node a line, if there is one."""
    readings = [
        {line: names for line, text in lines.items() if (names := split(text))}
        for split in _splitters(lines)
    ]
    if not by_networkx:
        readings = list(map(_without_comments, readings))
    complete = [rows for rows in readings if _first_stray(rows) is None]
    # A mark that separates nothing leaves lone nodes, which is complete too.
    rows = max(complete, key=lambda rows: sum(map(len, rows.values())), default=readings[0])
    if by_networkx and (stray := _first_stray(rows)):
        raise source.error(
            stray[0],
            f"{quoted(stray[1])} does not start exactly one line. Is the file cut short? "
            "If names hold spaces, write it with delimiter='\\t'; "
            f"if it lists edges, pass {source.options.spell('format', 'edgelist')}",
        )
    if skipped := len(lines) - len(rows):
        source.notes.append(f"{counted(skipped, 'line')} skipped as comments")
    return rows


def _splitters(lines: Lines) -> list[Callable[[str], list[str]]]:
    """The ways to split these lines, the likeliest first."""

    def at(separator: str) -> Callable[[str], list[str]]:
        return lambda text: [name for cell in text.split(separator) if (name := cell.strip())]

    if all(map(_WITH_COLON.match, lines.values())):
        return [lambda text: re.findall(r"[^\s,]+", text.replace(":", " ", 1))]
    text = "\n".join(lines.values())
    splitters = [at(separator) for separator in _SEPARATORS if separator in text]
    # Splitting at blanks that are not there would make each line one lone node.
    return [*splitters, _WORD.findall] if " " in text or not splitters else splitters


def _without_comments(rows: dict[int, list[str]]) -> dict[int, list[str]]:
    """A line that starts with `#name` is a comment, unless that is some node's neighbour."""
    named = {name for names in rows.values() if names[0][0] != "#" for name in names}
    return {line: names for line, names in rows.items() if names[0][0] != "#" or names[0] in named}


def _first_stray(rows: dict[int, list[str]]) -> tuple[int, str] | None:
    """The line and the name of a node that starts no line, or several."""
    starts = {names[0]: line for line, names in rows.items()}
    for line, names in rows.items():
        if starts[names[0]] != line:
            return line, names[0]
        for name in names:
            if name not in starts:
                return line, name
    return None


def _read_multiline(network: Network, lines: Lines, separator: str) -> None:
    """A node and its count of neighbours, then a line for each with the edge's attributes."""
    source, remaining = network.source, iter(lines.items())
    for line, text in remaining:
        node, _, degree = text.rpartition(separator)
        if not node or not re.fullmatch("[0-9]{1,18}", degree):
            cause = f"expected a node and its count of neighbours, but found {quoted(text)}"
            raise source.error(line, cause)
        network.mention(node, line)
        for _ in range(int(degree)):
            line, text = next(remaining, (source.last_line, ""))
            if not (found := _NEIGHBOUR.fullmatch(text)):
                cause = f"expected a neighbour of {quoted(node)} and its attributes"
                raise source.error(line, f"{cause}, but found {quoted(text)}")
            network.mention(found[1], line)
            number = network.add_edge(node, found[1], line)
            for name, value in _ATTRIBUTE.findall(found[3]):
                network.edges.put(number, name, value.strip("'\""))
