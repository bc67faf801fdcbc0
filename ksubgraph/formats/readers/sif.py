"""Cytoscape's simple interaction format: a node, a kind of interaction, and any number of nodes."""

from ksubgraph.core.phrases import quoted
from ksubgraph.formats.building.listing import Listing
from ksubgraph.formats.layout.vocabulary import named_ends
from ksubgraph.formats.readers.attributed import Network
from ksubgraph.formats.text.source import Source


def read_sif(source: Source) -> Listing:
    """The kind is the edge attribute `interaction`, which is a weight only if the user says so."""
    network = Network(source, has_own_weights=True)
    # By the format's rule, a tab anywhere lets names hold spaces.
    separator = "\t" if "\t" in source.text else None
    width = None
    for line, text in enumerate(source.text.split("\n"), 1):
        cells = [name for cell in text.split(separator)[:width] if (name := cell.strip())]
        if not cells or text.startswith("# "):
            continue
        if not network.numbers and named_ends(cells[:3]) == (0, 2):
            # Under a header, further columns describe the edge.
            source.notes.append(f"line {line} was read as a header")
            width = 3
            continue
        if len(cells) == 2:
            cause = f"expected 'node interaction node', but found {quoted(text.strip())}"
            raise source.error(line, cause)
        if separator and len(cells) == 1 and _is_spaced_edge(network, text):
            cause = f"{quoted(text.strip())} has no tabs, unlike other lines: it would be one name"
            raise source.error(line, cause)
        network.mention(cells[0], line)
        for neighbour in cells[2:]:
            network.mention(neighbour, line)
            network.edges.put(network.add_edge(cells[0], neighbour, line), "interaction", cells[1])
    return network.listing()


def _is_spaced_edge(network: Network, text: str) -> bool:
    """Whether a lone name is rather an edge, of a kind that the file uses, added with spaces."""
    words = text.split()
    return len(words) > 2 and f"\t{words[1]}\t" in network.source.text
