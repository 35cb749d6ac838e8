"""The benchmarks take too long for a test, but their inputs have to exist."""

import pytest

import lfrgen
from experiments import bench, null_tests, ordinary
from experiments.programs import lfrgen_command, output_of


@pytest.mark.parametrize("degrees", [bench.LIKE_POLBLOGS, bench.MEAN_DEGREE_20])
def test_the_degrees_of_a_benchmark_have_a_graph(degrees):
    options = degrees | {"nodes": 1224, "rounds": 0, "seed": 1, "output": "-"}
    edges = output_of(lfrgen_command("realize", options)).count("\n")
    assert edges == pytest.approx(1224 * degrees["average-degree"] / 2, abs=1)


def test_the_grid_spans_the_ordinary_parameters():
    points = list(ordinary.grid())
    assert len(points) == 36
    for name, low, high in [
        ("average-degree", 5, 90),
        ("max-degree", 50, ordinary.GRID_NODES // 10),
        ("degree-exponent", 2, 2.9),
        ("mixing", 0.1, 0.8),
    ]:
        values = [point[name] for point in points]
        assert min(values) <= low, name
        assert max(values) >= high, name


def test_the_weighted_graphs_that_stand_in_for_real_ones_can_be_annealed():
    for matrix in null_tests.weighted_graphs(None).values():
        null = lfrgen.randomize(
            matrix, weights="anneal", directed=(matrix != matrix.T).any(), seed=1
        )
        assert 0 <= null_tests.misfit(matrix, [null]) < 0.1
