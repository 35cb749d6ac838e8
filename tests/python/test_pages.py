"""The Python code of the manual, as it stands there."""

from pathlib import Path

import pytest
from pages import script


@pytest.mark.filterwarnings("ignore:dropped the edge attributes")
@pytest.mark.parametrize("page", ["README.md", "docs/embedding.md"])
def test_the_examples_run_in_an_empty_folder(cli, page):
    exec(script(page), {})
    assert Path("benchmark.png").exists()


def test_the_examples_of_scores_run():
    cells = {}
    exec(script("docs/scores.md"), cells)
    assert cells["benchmark"].nodes == 1000
