"""The manual's recipe for R, as it stands there."""

import os
import subprocess
import sys
from pathlib import Path

from pages import blocks


def test_the_recipe_runs_and_finds_vegans_value(cli):
    check = """
        stopifnot(all.equal(nodf$observed, vegan::nestednodf(sipoo)$statistic[["NODF"]]))
        stopifnot(nodf$z < 0, nodf$p_less > 0.02, nodf$p_less < 0.3)
    """
    Path("recipe.R").write_text("".join(blocks("docs/significance.md", "r")) + check)
    settings = os.environ | {"RETICULATE_PYTHON": sys.executable}
    subprocess.run(["Rscript", "recipe.R"], env=settings, check=True)
    assert Path("sipoo.png").stat().st_size > 5000
