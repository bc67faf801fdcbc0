import csv
import re

import pytest

from benchmarks.targets.known_networks import known_cases
from generators import find_reference, load_suite
from generators.references import shipped_references
from generators.shipped import REFERENCES
from generators.suites.files import cases_from_files
from ksubgraph.core.tolerance import RELATIVE
from ksubgraph.formats import read_graph


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def reference_of(case):
    return find_reference(case.instance().hash, case.k, case.at_most, case.minimize)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["kcluster120", "kcluster140", "kcluster160", "planted"])
def test_every_case_finds_the_value_listed_under_its_name(name):
    listed = rows(REFERENCES / f"{name.rstrip('0123456789')}.csv")
    values = {row["instance"]: int(row["value"]) for row in listed}
    for case in load_suite(name).cases:
        assert reference_of(case).value == values[case.name]


def test_a_value_belongs_to_one_k_and_variant():
    graph = load_suite("kcluster160").cases[0].instance().hash
    known = find_reference(graph, 40, False, False)
    assert (known.value, known.proven) == (338, True)
    assert "Krislock" in known.credit
    for others in ((41, False, False), (40, True, False), (40, False, True)):
        assert find_reference(graph, *others) is None


def test_tables_are_well_formed_and_do_not_contradict_each_other():
    assert len(rows(REFERENCES / "kcluster.csv")) == 270
    for (graph, question), known in shipped_references().items():
        assert re.fullmatch("[0-9a-f]{32}", graph)
        assert all(one.credit for one in known)
        sense = question.sense
        best = max(sense * one.value for one in known)
        assert all(best - sense * one.value <= RELATIVE * abs(best) for one in known if one.proven)


def test_all_published_optima_are_found_from_files_and_seeds(data):
    found = {
        case.name: reference_of(case)
        for n in (120, 140, 160)
        for case in load_suite(f"kcluster{n}").cases
    }
    for case in cases_from_files([data / "cedric"], ["25%", "50%", "75%"]):
        n, density, index, k = re.findall(r"\d+", case.name)
        found[f"kcluster{n}_{density}_{k}_{index}"] = reference_of(case)
    published = {row["instance"]: int(row["optimum"]) for row in rows(data / "cedric/optima.csv")}
    assert {name: known.value for name, known in found.items()} == published
    assert all(known.proven for known in found.values())


@pytest.mark.slow
def test_mdplib_values_are_found_from_the_files(data):
    published = rows(data / "mdplib/best_values.csv") + rows(data / "mdplib/best_values_gkd_d.csv")
    present = [row for row in published if (data / "mdplib" / f"{row['instance']}.txt").exists()]
    assert len(present) == len(rows(REFERENCES / "mdplib.csv"))
    proved_here = {row["instance"] for row in rows(REFERENCES / "proved.csv")}
    for row in present:
        file = read_graph(data / "mdplib" / f"{row['instance']}.txt")
        known = find_reference(file.graph.hash, file.k or int(row["m"]))
        assert known.value == pytest.approx(float(row["best_value"]), rel=RELATIVE)
        assert known.proven == ("proven" in row["source"] or row["instance"] in proved_here)


def test_every_clique48_case_has_a_proven_optimum():
    assert all(reference_of(case).proven for case in load_suite("clique48").cases)


def test_every_generated_network_has_a_value():
    assert all(reference_of(case) for case in load_suite("networks").cases)


@pytest.mark.slow
def test_the_public_networks_values_agree_with_the_prototypes(data):
    for case in known_cases(data, []):
        known = find_reference(case.instance.graph.hash, case.instance.k)
        assert case.value <= known.value <= case.bound
        assert known.proven or case.value < case.bound
