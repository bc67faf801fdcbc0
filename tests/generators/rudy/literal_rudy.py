"""rudy one edge at a time, on adjacency lists: a slow second opinion on the array code."""

import itertools
import math

M = 2**31


def raw_values(seed):
    s = seed % M
    t = [s, 1]
    for k in range(1, 54):
        t.append((t[k - 1] - t[k] - (s >> k % 31 | s << 31 - k % 31)) % M)
    table = {55: s} | {21 * k % 55: t[k] for k in range(1, 55)}
    for refills in itertools.count(1):
        for i in range(1, 56):
            table[i] = (table[i] - table[i + 31 if i <= 24 else i - 24]) % M
        if refills >= 5:
            yield from (table[i] for i in range(54 if refills == 5 else 55, 0, -1))


def uniform(values, size):
    return next(value for value in values if value < M - M % size) % size


class Lists:
    def __init__(self, n, edges=()):
        self.n = n
        self.lists = [[] for _ in range(n)]
        for edge in edges:
            self.add(*edge)

    def add(self, u, v, weight=1):
        self.lists[min(u, v)].insert(0, [max(u, v), weight])

    def has(self, u, v):
        return any(head == max(u, v) for head, _ in self.lists[min(u, v)])

    def edges(self):
        return [(u, v, weight) for u in range(self.n) for v, weight in self.lists[u]]

    def text(self):
        lines = (f"{u + 1} {v + 1} {weight}\n" for u, v, weight in self.edges() if u != v)
        return f"{self.n} {len(self.edges())} \n" + "".join(lines)


def random_graph(n, density, seed):
    graph, values = Lists(n), raw_values(seed)
    for _ in range(math.floor(n * (n - 1) * density / 200 + 0.5)):
        u = v = 0
        while u == v or graph.has(u, v):
            u, v = uniform(values, n), uniform(values, n)
        graph.add(u, v)
    return graph


def random_weights(graph, low, high, seed):
    values = raw_values(seed)
    for entry in itertools.chain(*graph.lists):
        entry[1] = low + uniform(values, high - low + 1)
    return graph


def board(kind, sides, p=1):
    cells = {cell: i for i, cell in enumerate(itertools.product(*map(range, sides)))}
    steps = range(-math.isqrt(p), math.isqrt(p) + 1)
    moves = sorted(
        (
            move
            for move in itertools.product(steps, repeat=len(sides))
            if sum(step**2 for step in move) == p and move > (0,) * len(sides)
        ),
        key=lambda move: ([abs(step) for step in move], [step < 0 for step in move]),
    )
    edges = []
    for move, cell in itertools.product(moves, cells):
        for k in range(1, 2 if kind in ("grid", "toroidal_grid") else len(cells) + 1):
            target = tuple(place + k * step for place, step in zip(cell, move, strict=True))
            if kind in ("toroidal_grid", "wrapped_leap"):
                target = tuple(place % side for place, side in zip(target, sides, strict=True))
            if target in cells:
                edges.append((cells[cell], cells[target], k))
    if kind == "wrapped_leap":
        edges = sorted({(min(u, v), max(u, v)) for u, v, _ in edges if u != v})
    return Lists(len(cells), edges)


def simplex(total, d, bound):
    points = [x for x in itertools.product(range(bound + 1), repeat=d + 1) if sum(x) == total]
    pairs = ((u, v) for v in range(len(points)) for u in range(v))
    near = ((u, v) for u, v in pairs if math.dist(points[u], points[v]) < 1.5)
    return Lists(len(points), near)


def complement(graph):
    pairs = itertools.combinations(range(graph.n), 2)
    return Lists(graph.n, (pair for pair in pairs if not graph.has(*pair)))


def line(graph):
    ends = [{u, v} for u in reversed(range(graph.n)) for v, _ in graph.lists[u]]
    shared = ((f, e) for e in range(len(ends)) for f in range(e) for _ in ends[e] & ends[f])
    return Lists(len(ends), shared)


def union(first, second):
    graph = Lists(first.n)
    for u in range(first.n):
        marked = {}
        for v, weight in first.lists[u] + second.lists[u]:
            if v in marked:
                marked[v][1] = min(marked[v][1], weight)
            else:
                graph.add(u, v, weight)
            marked[v] = graph.lists[u][0]
    return graph


def product(first, second):
    n = first.n
    edges = [(b * n + u, b * n + v, w) for u, v, w in first.edges() for b in range(second.n)]
    edges += [(u * n + a, v * n + a, w) for u, v, w in second.edges() for a in range(n)]
    return Lists(n * second.n, edges)


def join(first, second):
    graph = Lists(first.n + second.n)
    for part, shift in ((first, 0), (second, first.n)):
        for u, v, _ in part.edges():
            if u != v and not graph.has(u + shift, v + shift):
                graph.add(u + shift, v + shift)
    for u, v in itertools.product(range(first.n), range(first.n, graph.n)):
        graph.add(u, v)
    return graph
