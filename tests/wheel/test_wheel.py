"""The wheel in dist/ and the other ways of `pip install`, each in a new environment."""

import os
import platform
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from pages import ROOT, blocks, script

PYTHONS = ["3.10", "3.11", "3.12", "3.13", "3.14"]
PROCESSOR = platform.machine()
FLOORS = re.findall(r'"([\w-]+)>=([\d.]+)"', (ROOT / "pyproject.toml").read_text())
STORED = ROOT / "tests/cli/test_stored.py"
# Those that a build from the source links to, but for what Python itself loads.
OURS = r"lib(stxxl|tbb|hwy|fmt|boost_|zstd|crypto|gomp|bz2|lzma|expat)[\w.+-]*"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-5000:] + done.stderr[-5000:]
    return done.stdout


@pytest.fixture
def wheel():
    (path,) = (ROOT / "dist").glob("*.whl")
    return path


class Environment:
    """A virtual environment in the test's folder. Its programs come first on the PATH."""

    def __init__(self, python=sys.executable):
        run(python, "-m", "venv", "env")
        self.folder = Path("env").resolve()
        self.variables = os.environ | {"PATH": f"{self.folder}/bin:{os.environ['PATH']}"}

    @staticmethod
    def of_version(version):
        channel = ["--override-channels", "--channel", "conda-forge"]
        run("micromamba", "create", "--yes", "--prefix", "./base", *channel, f"python={version}")
        return Environment("base/bin/python")

    def __call__(self, *command, **variables):
        return run(*command, env=self.variables | variables)

    def install(self, *what):
        self("pip", "install", "--no-compile", *what)

    def test(self, *what):
        self.install("pytest", "pytest-xdist")
        program = f"{self.folder}/bin/lfrgen"
        self("pytest", "-n0", "--disable-warnings", "-pno:cacheprovider", *what, LFRGEN=program)


def hidden_libraries():
    """A folder for LD_LIBRARY_PATH, in which each of the build's libraries is an empty file."""
    Path("hidden").mkdir()
    names = {match[0] for match in re.finditer(OURS, run("/sbin/ldconfig", "-p"))}
    assert any(name.startswith("libtbb.so") for name in names)
    for name in names:
        Path("hidden", name).touch()
    return str(Path("hidden").resolve())


def test_it_is_one_wheel_for_old_systems_with_its_licences(wheel):
    assert re.search(rf"-cp310-abi3-.*manylinux_2_17_{PROCESSOR}", wheel.name)
    with zipfile.ZipFile(wheel) as archive:
        licences = {
            Path(each.filename).stem: each.file_size
            for each in archive.infolist()
            if ".dist-info/licenses/" in each.filename
        }
    bundled = "libstxxl onetbb highway fmtlib boost nlohmann zlib libzstd bzip2 xz expat openssl"
    for name in [*bundled.split(), "libstdc++", "LICENSE", "Apache", "LGPL"]:
        assert any(stem.startswith(name) and size > 500 for stem, size in licences.items()), name


@pytest.mark.parametrize("version", PYTHONS)
def test_the_readme_runs_without_the_libraries_of_the_build(cli, wheel, version):
    environment = Environment.of_version(version)
    environment.install("--only-binary=:all:", wheel)
    hidden = hidden_libraries()
    shell = [block for block in blocks("README.md", "sh") if not re.search("^make ", block, re.M)]
    shell[0] = shell[0].splitlines(True)[0]  # The rest needs Infomap, and tests/scores runs it.
    assert len(shell) >= 4
    environment("sh", "-ec", "".join(shell), LD_LIBRARY_PATH=hidden)
    environment("python", "-c", script("README.md"), LD_LIBRARY_PATH=hidden)
    assert Path("null-sites.csv").exists()
    assert Path("benchmark.png").exists()


def test_its_binaries_need_only_the_glibc_that_it_names(cli, wheel):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall()
    (program,), (module,) = Path().glob("*.data/scripts/lfrgen"), Path().glob("lfrgen/*.so")
    for binary in (program, module):
        dynamic = run("readelf", "--dynamic", binary)
        assert "PATH" not in dynamic
        needed = set(re.findall(r"NEEDED.*\[(?:lib)?(\w+)", dynamic))
        assert needed <= {"c", "m", "dl", "rt", "pthread", "gcc_s", "ld"}
    compiler = ROOT / f"build/manylinux/{PROCESSOR}/compiler"
    (loader,) = compiler.glob("*/sysroot/lib64/ld-2.17.so")
    (unwinder,) = compiler.glob("lib/gcc/*/*/libgcc_s.so.1")
    paths = f"{loader.parent}:{unwinder.parent}"
    Path("old").write_text(
        f'#!/bin/sh\nexec {loader} --library-path {paths} {program.resolve()} "$@"'
    )
    Path("old").chmod(0o755)
    run(
        sys.executable,
        "-m",
        "pytest",
        "-n0",
        STORED,
        env=os.environ | {"LFRGEN": f"{Path.cwd()}/old"},
    )


def test_the_tests_pass_with_the_newest_versions(cli, wheel):
    environment = Environment.of_version(PYTHONS[-1])
    environment.install(f"{wheel}[graphs]", "networkit", "numba", "jedi", "mypy")
    environment.test(ROOT / "tests/python", STORED)


def test_the_tests_pass_with_the_least_versions(cli, wheel):
    Path("least.txt").write_text("".join(f"{name}=={least}\n" for name, least in FLOORS))
    environment = Environment.of_version(PYTHONS[0])
    environment.install("--only-binary=:all:", "--constraint=least.txt", f"{wheel}[graphs]")
    newer = [f"--ignore={ROOT}/tests/python/test_{name}.py" for name in ("neighbours", "types")]
    environment.test(ROOT / "tests/python", *newer)


# With this folder, and the compiler's usual name, ccache has the objects of an earlier build.
FROM_SOURCE = ["--config-settings=build-dir=build/python", "--no-cache-dir"]
one_after_the_other = pytest.mark.xdist_group("from source")


@one_after_the_other
def test_a_source_archive_installs_with_the_least_build_tools(cli):
    run(sys.executable, "-m", "build", "--sdist", "--outdir", ".", ROOT)
    environment = Environment()
    environment.install(f"scikit-build-core=={dict(FLOORS)['scikit-build-core']}")
    environment.variables["CXX"] = "c++"
    environment.install("--no-build-isolation", *FROM_SOURCE, *Path().glob("lfrgen-*.tar.gz"))
    environment("python", "-c", script("README.md"))
    environment.test(STORED)


@one_after_the_other
def test_the_last_commit_installs_from_its_url(cli):
    environment = Environment()
    environment.variables["CXX"] = "c++"
    environment.install(*FROM_SOURCE, f"git+file://{ROOT}")
    environment("python", "-c", script("README.md"))
    environment.test(STORED)
