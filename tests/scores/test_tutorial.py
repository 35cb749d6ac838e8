"""The examples of the manual that cluster a graph, as they stand there but for the repeats."""

import csv
import os
import subprocess
import sys
from pathlib import Path

from pages import blocks, script

METHODS = ["Leiden", "Infomap", "label propagation"]


def shell(cli, text):
    folders = [Path(cli.path).parent, Path(sys.executable).parent, os.environ["PATH"]]
    environment = os.environ | {"PATH": os.pathsep.join(map(str, folders))}
    return subprocess.check_output(["sh", "-ec", text], env=environment, text=True)


def check(rows, image):
    ami = {(row["method"], float(row["mixing"])): float(row["ami"]) for row in rows}
    assert all(ami[method, 0.1] > 0.8 and ami[method, 0.8] < 0.5 for method in METHODS)
    assert Path(image).read_bytes().startswith(b"\x89PNG")


def shortened(text, old, new):
    assert old in text
    return text.replace(old, new)


def test_the_tutorial_in_python(cli):
    text, cells = script("docs/tutorial.md"), {}
    assert len(text.splitlines()) <= 15
    exec(shortened(text, "repeats=5", "repeats=1"), cells)
    check(cells["table"].to_dict("records"), "scores.png")


def test_the_tutorial_in_the_shell(cli):
    text = blocks("docs/tutorial.md", "sh")[-1]
    shell(cli, shortened(text, "0.1:0.8:0.1 --repeats 5", "0.1,0.8"))
    with open("study/scores.csv", newline="") as lines:
        check(csv.DictReader(lines), "study/scores.png")


def test_the_first_screen_of_the_readme(cli):
    figures = dict(
        line.rsplit(None, 1) for line in shell(cli, blocks("README.md", "sh")[1]).splitlines()
    )
    assert float(figures["ami"]) > 0.9
