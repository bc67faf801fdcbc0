"""What holds for every format: recognition, encodings, packing and standard input."""

import bz2
import gzip
import lzma
import subprocess
import sys

import pytest

from ksubgraph import Graph, InputError
from ksubgraph.formats import read_graph
from ksubgraph.formats.catalogue import FORMATS
from tests.ksubgraph.formats.samples import EDGES, LINES, SAMPLES

HASH = Graph.from_edges(
    5, [i - 1 for i, _ in EDGES], [j - 1 for _, j in EDGES], list(EDGES.values())
).hash

SAVED = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-16 big": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "unended": lambda text: text.rstrip("\n").encode(),
    "padded": lambda text: text.replace("\n", "  \n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "fenced": lambda text: f"```text\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip members": lambda text: b"".join(gzip.compress(t.encode()) for t in (text[:9], text[9:])),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


def test_there_is_a_sample_of_every_format_without_tests_of_its_own():
    assert set(FORMATS) - set(SAMPLES) == {
        "phylip",
        "bipartite",
        "xlsx",
        "npy",
        "npz",
        "sif",
        "points",
        "tsplib",
    }


@pytest.mark.slow
@pytest.mark.parametrize("format", SAMPLES)
def test_content_alone_gives_the_format_and_one_hash_however_it_was_saved(read, format):
    for way, save in SAVED.items():
        file = read(save(SAMPLES[format]))
        assert (file.format, file.graph.hash) == (format, HASH), way


@pytest.mark.parametrize("format", SAMPLES)
def test_extensions_and_the_option_agree_with_the_content(read, format):
    for extension in FORMATS[format].extensions:
        assert read(SAMPLES[format], "g" + extension.upper()).graph.hash == HASH
    assert read(SAMPLES[format], "g.gml", format=format.upper()).graph.hash == HASH


@pytest.mark.parametrize("format", sorted(set(SAMPLES) - {"graphml", "gexf"}))
def test_letter_case_and_a_title_do_not_matter(read, format):
    assert read(SAMPLES[format].upper()).graph.hash == HASH
    assert read(SAMPLES[format].lower()).graph.hash == HASH
    if format not in ("adjlist", "gml", "metis"):
        file = read("Trade between five towns\n\n" + SAMPLES[format])
        assert (file.format, file.graph.hash) == (format, HASH)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["rudy", "mdplib", "dimacs", "mtx", "metis", "gml", "graphml"])
def test_a_file_cut_anywhere_is_refused_and_not_taken_for_another_format(refusal, format):
    text = SAMPLES[format].rstrip()
    # Until its header has begun, a file is only a comment, or even a valid edge list.
    start = {"metis": len("% small\n5 5 1"), "dimacs": len("c small\np edge")}
    for end in range(start.get(format, text.index("\n")), len(text)):
        assert refusal(text[:end]).startswith(", line "), text[:end]


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("bad", ["NaN", "inf", "-Infinity", "1e999", "x", "1_0", "#DIV/0!"])
def test_a_bad_weight_is_refused_with_its_line(refusal, format, bad):
    text = SAMPLES[format]
    line = text[: text.index("2.5")].count("\n") + 1
    if format == "gml":
        bad = f'"{bad}"'
    assert refusal(text.replace("2.5", bad)).startswith(f", line {line}: ")


@pytest.mark.parametrize(
    ("text", "format", "n", "edges", "k"),
    [
        ("3 3\n0 1 1\n0 2 1\n1 2 1\n", "mdplib", 3, 3, 3),
        ("3 3\n1 2 1\n1 3 1\n2 3 1\n", "rudy", 3, 3, None),
        ("3 2\n1 2 1\n0 2 1\n0 1 1\n", "mdplib", 3, 3, 2),
        ("3\n0 1 1\n0 2 1\n1 2 1\n", "mdplib", 3, 3, None),
        ("3\n0 1 2\n1 0 3\n2 3 0\n", "matrix", 3, 3, None),
        ("5 2\n0 1 4\n2 3 4\n", "rudy", 5, 2, None),
        ("7 0 \n", "rudy", 7, 0, None),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", "rudy", 4, 6, None),
        ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "metis", 4, 6, None),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "metis", 4, 4, None),
        ("1 2\n2 3\n", "edgelist", 3, 2, None),
        ("3 2\n1 2\n1 4\n", "edgelist", 4, 3, None),
        ("4 1\n1 2\n2 3\n", "edgelist", 4, 3, None),
        ("0 1\n", "edgelist", 2, 1, None),
        ("1 2 1\n2 3 1\n1 3 1\n", "edgelist", 3, 3, None),
        ("0 1 2\n1 0 3\n2 3 0\n", "matrix", 3, 3, None),
        ("1 .5 .2\n.5 1 .1\n.2 .1 1\n", "matrix", 3, 3, None),
        ("c a\nc b\ne c\np e\n", "edgelist", 5, 4, None),
        ("5;5;\n" + LINES.replace(" ", ";").replace(".", ","), "rudy", 5, 5, None),
    ],
)
def test_files_that_look_like_each_other(read, text, format, n, edges, k):
    file = read(text)
    assert (file.format, file.graph.n, file.graph.edge_count, file.k) == (format, n, edges, k)


@pytest.mark.parametrize(
    ("text", "formats"),
    [
        ("4 2\n1 2\n3 4\n", {"edgelist": 3, "rudy": 2}),
        ("1 2 3\n2 3 4\n3 4 5\n", {"edgelist": 3, "matrix": 3}),
    ],
)
def test_a_file_with_two_readings_is_not_guessed(read, refusal, text, formats):
    for format, edges in formats.items():
        assert f"--format {format}" in refusal(text)
        assert read(text, format=format).graph.edge_count == edges


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1: the file is empty"),
        (b"\xef\xbb\xbf \r\n", "line 1: the file is empty"),
        (gzip.compress(b""), "line 1: the file is empty"),
        (b"# only a comment\n", "lists no edges"),
        (gzip.compress(LINES.encode())[:-9], "cut short"),
        (gzip.compress(LINES.encode())[:-8] + bytes(8), "damaged"),
        (LINES.encode("utf-16")[:-1], "line 5: the utf-16 text is damaged"),
        (b"1 2\n\x00\x01\x02", "line 2: a NUL byte"),
        (b"PK\x03\x04...", "the workbook or archive is damaged"),
        (b'{"nodes": []}', "JSON is not read"),
        (b"digraph G {\n a -> b\n}", "DOT is not read"),
        (b"<!DOCTYPE html>\n<html></html>", "line 2: this is 'html' markup"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_graph_is_named(refusal, content, cause):
    assert cause in refusal(content)


def test_bad_arguments(tmp_path):
    for path, options, cause in [
        (tmp_path / "absent", {}, "no such file"),
        (tmp_path, {}, "a folder"),
        (tmp_path, {"format": "rudi"}, "Did you mean 'rudy'"),
        (tmp_path, {"duplicates": "summ"}, "Did you mean 'sum'"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_graph(path, **options)


def test_a_windows_code_page_is_assumed_aloud(read):
    file = read("Zoë,Œil,2\n".encode("cp1252") + "Zoë,Bo,3\n".encode())
    assert file.graph.labels == ["Bo", "Zoë", "Œil"]
    assert "line 1 is not UTF-8" in file.notes[0]


def test_describe(read):
    assert read("3 2\n0 1 0\n0 2 -1.5\n1 2 4\n").describe() == (
        "mdplib: 3 vertices, 2 edges (3 listed, 1 with weight 0), weights -1.5 to 4, k = 2"
    )
    assert read("p edge 2 2\nn 1 3\nn 2 4\ne 1 2\ne 2 2\n").describe() == (
        "dimacs: 2 vertices, 1 edge, weights all 1, vertex weights 3 to 4\nnote: 1 loop dropped"
    )


@pytest.mark.slow
@pytest.mark.parametrize("way", ["utf-16", "gzip"])
def test_a_pipe_is_read_and_no_heavy_library_is_imported(way):
    script = (
        "import sys; from ksubgraph.formats import read_graph; print(read_graph('-').graph.hash, "
        "{'pandas', 'networkx', 'scipy', 'matplotlib'} & set(sys.modules))"
    )
    piped = SAVED[way](SAMPLES["csv"])
    done = subprocess.run([sys.executable, "-c", script], input=piped, capture_output=True)
    assert done.stdout.decode().split() == [HASH, "set()"], done.stderr
