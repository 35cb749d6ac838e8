import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = str(ROOT / os.environ.get("LFRGEN", "build/release/lfrgen"))


def pytest_configure(config):
    config.addinivalue_line("markers", "uninstrumented: cannot run, or is slow, under a sanitizer")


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

    def start(self, line, **options):
        return subprocess.Popen([self.path, *line.format(configs=self.configs).split()], **options)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Program()


@pytest.fixture
def root():
    return ROOT
