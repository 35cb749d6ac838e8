"""The benchmarks take too long for a test, but their inputs have to exist."""

import pytest

from experiments import bench
from experiments.programs import lfrgen_command, output_of


@pytest.mark.parametrize("degrees", [bench.LIKE_POLBLOGS, bench.MEAN_DEGREE_20])
def test_the_degrees_of_a_benchmark_have_a_graph(degrees):
    options = degrees | {"nodes": 1224, "rounds": 0, "seed": 1, "output": "-"}
    edges = output_of(lfrgen_command("realize", options)).count("\n")
    assert edges == pytest.approx(1224 * degrees["average-degree"] / 2, abs=1)
