"""What editors and type checkers see of the installed package."""

import re
import subprocess
import sys
from pathlib import Path

import jedi
import pytest

RIGHT = """
import numpy as np
import lfrgen

made = lfrgen.generate(nodes="10k", average_degree=np.int64(20), mixing=0.3, rounds="auto")
lfrgen.realize(each for each in [1, 1])
lfrgen.realize(row_sums={"a": 1}.values(), column_sums=np.ones(1, int), memory="1GiB")
lfrgen.run("generate", nodes=1e6, mixing=[0.1, 0.2], like=made, repeats=2, output="out")
lfrgen.generate(**lfrgen.fit(made, made.labels, directed=False))
study = lfrgen.sweep(nodes=100, mixing=[0.1, 0.2], overlapping_nodes="5%", repeats=2)
lfrgen.plot_scores(lfrgen.evaluate(study, {"truth": lambda each: each.labels}))
ami: float = lfrgen.score(study[0], made.labels, scores=["ami"], unassigned="drop")["ami"]
size: int = lfrgen.load("out").nodes
null: list[tuple[int, int]] = lfrgen.randomize([(0, 1)], weights="drop", seed=None)
"""
WRONG = [
    "lfrgen.generate(mixng=0.3)",
    "lfrgen.generate(mixing=[0.1, 0.2])",
    "lfrgen.generate(output='out')",
    "lfrgen.randomize([], algorithm='curveball')",
    "lfrgen.realize(mixing=0.3)",
    "lfrgen.run('stats', seed=1)",
    "lfrgen.score([], [], unassigned='alone')",
]


def test_mypy_tells_right_calls_from_wrong_ones(cli):
    Path("use.py").write_text(RIGHT + "\n".join(WRONG))
    command = [sys.executable, "-m", "mypy", "--strict", "use.py"]
    printed = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    lines = Path("use.py").read_text().splitlines()
    faulty = {lines[int(number) - 1] for number in re.findall(r"use.py:(\d+): error", printed)}
    assert faulty == set(WRONG), printed


@pytest.mark.parametrize(
    "command", ["generate", "realize", "randomize", "convert", "stats", "fit", "score", "evaluate"]
)
def test_an_editor_knows_every_option_of_a_command(cli, command):
    options = re.findall(r"^ +(?:-\w \[ )?--([a-z-]+)", cli(f"{command} --help").stdout, re.M)
    keywords = {name.replace("-", "_") for name in options} - {"help"}
    assert "threads" in keywords
    signatures = jedi.Script("import lfrgen\nlfrgen.run(").get_signatures()
    (own,) = (each for each in signatures if repr(command) in each.params[0].to_string())
    assert {each.name for each in own.params} == keywords | {"command", "progress"}


def test_an_editor_completes_a_keyword():
    found = jedi.Script("import lfrgen\nlfrgen.generate(mix").complete()
    assert [each.name for each in found] == ["mixing=", "mixing_rule="]
