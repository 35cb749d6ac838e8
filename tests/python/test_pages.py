"""The Python code of the manual, as it stands there."""

import os
import subprocess
from pathlib import Path

import pytest
from pages import blocks, script


@pytest.mark.filterwarnings("ignore:dropped the edge attributes")
@pytest.mark.parametrize("page", ["README.md", "docs/embedding.md"])
def test_the_examples_run_in_an_empty_folder(cli, page):
    exec(script(page), {})
    assert Path("benchmark.png").exists()


def test_the_examples_of_scores_run():
    cells = {}
    exec(script("docs/scores.md"), cells)
    assert cells["benchmark"].nodes == 1000


def run_commands(cli, page):
    path = f"{Path(cli.path).parent}:{os.environ['PATH']}"
    commands = "\n".join(blocks(page, "sh"))
    subprocess.run(["sh", "-ec", commands], env=os.environ | {"PATH": path}, check=True)


def test_the_commands_of_the_other_models_run(cli):
    run_commands(cli, "docs/models.md")
    assert Path("chain/graph.txt").exists()


@pytest.mark.filterwarnings("ignore:dropped the edge attributes")
def test_the_worked_examples_of_significance_print_what_the_page_shows(cli, capfd):
    exec(script("docs/significance.md"), {})
    run_commands(cli, "docs/significance.md")
    printed = capfd.readouterr().out
    for shown in blocks("docs/significance.md", "text"):
        assert shown in printed
