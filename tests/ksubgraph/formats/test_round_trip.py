"""What the real libraries write reads back equal, at once or with a flag that the refusal gives."""

import random
import re

import pytest

from ksubgraph import InputError
from ksubgraph.formats import read_graph
from tests.ksubgraph.formats import savers
from tests.ksubgraph.formats.samples import edges_of, unordered
from tests.ksubgraph.formats.savers import CSV_OPTIONS, Sample

ROUNDS = 24


def readings(path):
    try:
        return [read_graph(path).graph]
    except InputError as error:
        flags = re.findall(r"--(format|columns) (edgelist|matrix|\d,\d)", str(error))
        assert flags, error
    graphs = []
    for key, value in flags:
        try:
            graphs.append(read_graph(path, **{key: value}).graph)
        except InputError:
            continue
    return graphs


def check(path, sample, *, labelled=True):
    names = {name: str(name if labelled else i) for i, name in enumerate(sample.names, 1)}
    expected = unordered({(names[a], names[b]): weight for a, b, weight in sample.edges})
    found = [
        unordered({tuple(map(str, pair)): weight for pair, weight in edges_of(graph).items()})
        for graph in readings(path)
        if set(map(str, graph.labels)) <= set(names.values())
    ]
    assert expected in found, path.read_bytes()[:400]


def samples(seed, *, complete, rounds=ROUNDS):
    chance = random.Random(seed)
    return [(Sample.drawn(chance, complete=complete), chance) for _ in range(rounds)]


@pytest.mark.slow
@pytest.mark.parametrize("way", savers.LISTS)
def test_lists_from_pandas(tmp_path, way):
    for sample, chance in samples(way, complete=False):
        options = chance.choice(CSV_OPTIONS) | {"index": chance.random() < 0.5}
        savers.LISTS[way](sample).to_csv(tmp_path / "g.csv", **options)
        check(tmp_path / "g.csv", sample)


@pytest.mark.slow
@pytest.mark.parametrize("way", savers.MATRICES)
def test_matrices_from_pandas(tmp_path, way):
    for sample, chance in samples(way, complete=True):
        margins = {"index": chance.random() < 0.7, "header": chance.random() < 0.7}
        frame = savers.MATRICES[way](sample)
        frame.to_csv(tmp_path / "g.csv", **chance.choice(CSV_OPTIONS), **margins)
        check(tmp_path / "g.csv", sample, labelled=any(margins.values()))


@pytest.mark.slow
@pytest.mark.parametrize("way", savers.STACKS)
def test_stacked_matrices_from_pandas(tmp_path, way):
    for sample, chance in samples(way, complete=True):
        savers.STACKS[way](sample).to_csv(tmp_path / "g.csv", **chance.choice(CSV_OPTIONS))
        check(tmp_path / "g.csv", sample)


def test_matrices_that_pandas_prints(tmp_path):
    for sample, chance in samples("print", complete=True):
        text = sample.matrix().to_string(line_width=chance.choice([None, 80]))
        (tmp_path / "g.txt").write_text(text, encoding="utf-8")
        check(tmp_path / "g.txt", sample)


@pytest.mark.slow
@pytest.mark.parametrize("way", savers.GRAPH_SAVERS)
def test_lists_from_networkx(tmp_path, way):
    for sample, chance in samples(way, complete=False):
        marks = [mark for mark in " \t,;|" if mark not in "".join(map(str, sample.names))]
        savers.GRAPH_SAVERS[way](sample, tmp_path / "g.txt", chance.choice(marks))
        check(tmp_path / "g.txt", sample)


@pytest.mark.slow
@pytest.mark.parametrize("way", savers.ARRAY_SAVERS)
def test_arrays_from_numpy_and_scipy(tmp_path, way):
    for sample, _ in samples(way, complete=False):
        with (tmp_path / "g").open("wb") as file:
            savers.ARRAY_SAVERS[way](file, sample.matrix().to_numpy())
        check(tmp_path / "g", sample, labelled=False)


@pytest.mark.slow
@pytest.mark.parametrize("way", [*savers.LISTS, *savers.MATRICES, *savers.STACKS])
def test_workbooks_from_openpyxl(tmp_path, way):
    build = (savers.LISTS | savers.MATRICES | savers.STACKS)[way]
    for sample, chance in samples(way, complete=way not in savers.LISTS, rounds=4):
        corner = {"startrow": chance.choice([0, 2]), "startcol": chance.choice([0, 1])}
        build(sample).to_excel(tmp_path / "g.xlsx", engine="openpyxl", **corner)
        check(tmp_path / "g.xlsx", sample)
