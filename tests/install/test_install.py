import subprocess
import sys
from pathlib import Path


def output(*command):
    return subprocess.check_output(list(map(str, command)), text=True)


def test_an_installation_serves_a_project_and_a_shell(cli, root):
    prefix = Path("prefix").resolve()
    output("cmake", "--install", root / "build/release", "--prefix", prefix)
    output(
        "cmake",
        "-S",
        root / "tests/install",
        "-B",
        "project",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    output("cmake", "--build", "project")
    assert output("project/example").splitlines() == [
        "5000 edges, 1000 memberships",
        "--mixing '7' is not a number from 0 to 1",
    ]

    output(
        prefix / "bin/lfrgen", "generate", prefix / "share/lfrgen/configs/example.ini", "-o", "out"
    )
    assert len(Path("out/graph.txt").read_text().splitlines()) == 100000
    assert r"\-\-\&overlapping\-nodes" in (prefix / "share/man/man1/lfrgen.1").read_text()
    complete = f"""
        . {prefix}/share/bash-completion/completions/lfrgen
        COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lfrgen; echo "${{COMPREPLY[@]}}"
    """
    assert (
        output("bash", "-c", complete, "-", "lfrgen", "generate", "--mix")
        == "--mixing --mixing-rule\n"
    )
    assert (
        output("bash", "-c", complete, "-", "lfrgen", "realize", "--algorithm", "im")
        == "im-cb im-es\n"
    )


def test_the_wheel_brings_the_program_and_types(cli):
    import lfrgen

    assert Path(lfrgen.__file__).is_relative_to(sys.prefix)
    assert Path(lfrgen.__file__).with_name("py.typed").exists()
    output(
        Path(sys.executable).with_name("lfrgen"),
        "generate",
        cli.configs / "example.ini",
        "-o",
        "out",
    )
    assert lfrgen.load("out").nodes == 10000
