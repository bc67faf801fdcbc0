"""In a real Jupyter kernel."""

import pytest
from jupyter_client.manager import run_kernel

from tests.harness.support import PATIENCE

DECLARE = """
import time
import networkx as nx
import ksubgraph as ks

@ks.method("slow")
def slow(instance, context, *, seconds: float = 0):
    context.report_solution(range({0}, {0} + instance.k))
    time.sleep(seconds)
"""
RUN = "ks.run(instances=nx.path_graph(6), k=2, methods=slow, jobs=1, report=False).vertices[0]"


@pytest.mark.slow
def test_progress_answers_plots_and_edited_methods(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    with run_kernel() as kernel:

        def cell(code, on_output=lambda text: None):
            """Everything that the cell showed, and the data of its value."""
            contents = []

            def take(message):
                contents.append(message["content"])
                on_output(str(message["content"].get("data")))

            reply = kernel.execute_interactive(code, output_hook=take, timeout=2 * PATIENCE)
            assert reply["content"]["status"] == "ok", reply
            values = [one["data"] for one in contents if "data" in one and "execution_count" in one]
            return str(contents), *values

        interrupts = [kernel.parent.interrupt_kernel]
        cell(DECLARE.format(0))
        shown, answer = cell(
            "(best := ks.solve(nx.path_graph(6), 2, method='slow:seconds=600', time_limit=None))",
            lambda text: "value 1" in text and interrupts and interrupts.pop()(),
        )
        assert "interrupted (the best so far)" in answer["text/html"]
        assert "\\x1b" not in shown
        shown, figure = cell("best.plot()")
        assert ("image/png" in figure, shown.count("'image/png'")) == (True, 1)

        assert cell(RUN)[1]["text/plain"] == "[0, 1]"
        cell(DECLARE.format(0))
        assert "1 already done" in cell(RUN)[0]
        cell(DECLARE.format(2))
        assert cell(RUN)[1]["text/plain"] == "[2, 3]"
