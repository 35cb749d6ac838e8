import csv
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = str(ROOT / os.environ.get("LFRGEN", "build/release/lfrgen"))


def pytest_configure(config):
    config.addinivalue_line("markers", "uninstrumented: cannot run, or is slow, under a sanitizer")


def spelled(text):
    """The edges "a-b b-c", as `Program.edges` gives them."""
    return {frozenset(edge.split("-")) for edge in text.split()}


def saved(name, content):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def preloaded(source):
    """A prefix that runs a command with these functions in place of the system's."""
    saved("system.cpp", source)
    subprocess.run(["c++", "-shared", "-fPIC", "-o", "system.so", "system.cpp"], check=True)
    return ["env", "LD_PRELOAD=./system.so"]


class Program:
    """Runs lfrgen in a test's own folder."""

    path = PROGRAM
    configs = ROOT / "configs"

    def run(self, *words, status=0, prefix=(), **options):
        options.setdefault("text", True)
        options.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run(
            [*prefix, self.path, *map(str, words)], stderr=subprocess.PIPE, timeout=300, **options
        )
        assert result.returncode == status, result.stderr
        return result

    def __call__(self, line, **options):
        return self.run(*line.format(configs=self.configs).split(), **options)

    def counts(self, name, *options):
        """The nodes and the edges of a file."""
        figures = json.loads(self.run("stats", name, "--json", *options).stdout)
        return figures["nodes"], figures["edges"]

    def edges(self, name, *options):
        """The edges of a file, as a set of pairs of ids."""
        result = self.run("convert", name, "--format", "csv", "-o", "-", *options)
        return {frozenset(row) for row in list(csv.reader(result.stdout.splitlines()))[1:]}

    def refusal(self, name, *options):
        """The one message with which a file is refused."""
        (line,) = self.run("stats", name, "--quiet", *options, status=2).stderr.splitlines()
        assert line.startswith("lfrgen: error:")
        assert name in line
        return line

    def start(self, line, **options):
        return subprocess.Popen([self.path, *line.format(configs=self.configs).split()], **options)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


@pytest.fixture
def root():
    return ROOT
