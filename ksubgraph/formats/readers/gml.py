"""GML, parsed by networkx once it is in the form that networkx reads correctly.

As it stands, networkx refuses repeated edges and keys in capitals, and reads the weight 1e-05 as 1.
"""

import re

from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.readers.attributed import LINE, attributed_listing
from ksubgraph.formats.text.source import Source

START = re.compile(r'(?im)^[ \t]*(?:creator[ \t]+"[^"\n]*"\s*)?graph\s*\[|\A\s*creator[ \t]+"')

_ENTRY = re.compile(r'#.*|(?<!\w)([A-Za-z_]\w*+)(\s*+)("[^"]*"|\[|[^\s\[\]"]+)|\]')


def read_gml(source: Source) -> Listing:
    import networkx as nx

    plain = _Rewriter()
    text = _ENTRY.sub(plain.rewrite, source.text)
    if plain.depth > 0:
        raise source.error(source.last_line, "a '[' is not closed. Is the file cut short?")
    try:
        graph = nx.parse_gml(text.split("\n"), label=None)
    # networkx meets a value of the wrong shape with whatever error its next step raises.
    except (nx.NetworkXError, AttributeError, TypeError, ValueError, LookupError) as error:
        cause = str(error).split("\n")[0]
        line = source.last_line
        if position := re.search(r" at \((\d+), \d+\)$", cause):
            line, cause = min(line, int(position[1])), cause[: position.start()]
        elif item := re.match(r"(node|edge) #(\d+)", cause):
            line = [*plain.lines[item[1]][int(item[2]) :], line][0]
            cause = f"this {item[1]}{cause[item.end() :]}"
        raise source.error(line, f"not valid GML: {ascii(cause[:120])[1:-1]}") from None
    except RecursionError:
        raise source.error(1, "not valid GML: its lists are nested too deeply") from None
    return attributed_listing(source, graph, directed=plain.directed)


class _Rewriter:
    """Lowers keys, quotes values, and marks nodes and edges with their lines, which it keeps."""

    def __init__(self) -> None:
        self.lines: dict[str, list[int]] = {"node": [], "edge": []}
        self.directed = False
        self.depth = self.position = 0
        self.line = 1

    def rewrite(self, entry: re.Match[str]) -> str:
        if entry[1] is None:
            self.depth -= entry[0] == "]"
            return " ]" if entry[0] == "]" else ""
        key, gap, value = entry[1].lower().lstrip("_") or "x", entry[2] or " ", entry[3]
        if value == "[":
            self.depth += 1
            if key == "graph" and self.depth == 1:
                return f"graph{gap}[ directed 1 multigraph 1 "
            if key in self.lines and self.depth == 2:
                self.line += entry.string.count("\n", self.position, entry.start())
                self.position = entry.start()
                self.lines[key].append(self.line)
                return f"{key}{gap}[ {LINE} {self.line} "
            return f"{key}{gap}["
        value = value.strip('"')
        breaks = "\n" * value.count("\n")
        if key in ("directed", "multigraph", "key", LINE):
            self.directed |= key == "directed" and value == "1"
            return gap + breaks
        return f'{key}{gap}"' + value.replace("\n", " ") + '"' + breaks
