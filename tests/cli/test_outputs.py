"""No output destroys another file, and each lands where a plain write would."""

import os
import stat
from pathlib import Path

import pytest
from conftest import preloaded, saved

RING = "".join(f"{node} {node + 1}\n" for node in range(9)) + "0 9\n"
SMALL = "--nodes 200 --average-degree 6 --mixing 0.3"


@pytest.fixture(autouse=True)
def _inputs(cli):
    saved("g.txt", RING)
    saved("named.txt", "a b\nb c\n")
    saved("d.txt", "2\n" * 10)
    saved("c.txt", "".join(f"{node} {node // 5}\n" for node in range(10)))
    saved("job.ini", "nodes = 20\nmin-degree = 2\n")
    os.mkdir("folder")
    os.symlink("folder", "alias")
    os.symlink("n.txt", "dangling")
    os.link("g.txt", "twin.txt")


def files():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "job",
    [
        "randomize g.txt -o n.txt --manifest ./n.txt",
        "randomize g.txt -o n.txt --manifest dangling",
        "randomize g.txt -o folder/n.txt --manifest alias/n.txt",
        "randomize g.txt -o new/n.txt --manifest folder/../new/n.txt",
        "randomize g.txt -o n.txt --manifest folder/../g.txt",
        "randomize g.txt -o n.txt --manifest new/../g.txt",
        "randomize g.txt -o n.txt --manifest twin.txt",
        "randomize g.txt --samples 3 -o n{{}}.txt --manifest n2.txt",
        "randomize g.txt --samples 2 -o new{{}}/../n.txt",
        "randomize named.txt -o n.metis --manifest n.metis.map",
        "realize --degrees d.txt -o ./d.txt",
        "realize job.ini -o job.ini",
        "realize job.ini -o n.txt --manifest job.ini",
        "convert g.txt --communities c.txt -o c.txt --format gml",
        "convert g.txt --communities c.txt -o n.txt --community-output twin.txt",
        "convert g.txt --communities c.txt -o community.dat --format lfr",
    ],
)
def test_no_file_gets_two_roles(cli, job):
    before = files()
    assert "same file" in cli(f"{job} --force", status=2).stderr
    assert files() == before


def test_a_benchmark_does_not_replace_its_own_input(cli):
    saved("folder/communities.txt", "100\n100\n")
    before = files()
    job = f"generate {SMALL} --community-sizes folder/communities.txt -o alias --force"
    assert "same file" in cli(job, status=2).stderr
    assert files() == before


def test_redirections_count_as_files(cli):
    with open("g.txt") as graph, open("log", "w") as log:
        assert (
            "same file"
            in cli("randomize - -o n --manifest g.txt --force", stdin=graph, status=2).stderr
        )
        assert (
            "same file"
            in cli("randomize g.txt -o - --manifest log --force", stdout=log, status=2).stderr
        )
    with open("g.txt", "a") as graph:
        assert "same file" in cli("convert g.txt -o -", stdout=graph, status=2).stderr
    assert Path("g.txt").read_text() == RING


def test_an_input_may_be_replaced_by_its_like(cli):
    cli("realize --degrees d.txt -o n.txt --manifest m.json")
    first = Path("n.txt").read_text()
    cli("realize m.json -o n.txt --manifest ./m.json --force")
    assert Path("n.txt").read_text() == first
    saved("sizes.txt", "100\n100\n")
    cli(f"generate {SMALL} --community-sizes sizes.txt -o out")
    first = Path("out/graph.txt").read_text()
    cli("generate out/manifest.json -o out --force")
    assert Path("out/graph.txt").read_text() == first


@pytest.mark.parametrize("force", ["", "--force"])
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "theirs"])
def test_a_descriptor_is_added_to(cli, name, force):
    os.symlink("/dev/stdout", "link")
    with open(saved("log", "earlier\n"), "a") as log:
        os.symlink(f"/proc/{os.getpid()}/fd/{log.fileno()}", "theirs")
        cli(f"convert g.txt -o {name} {force}", stdout=log)
    earlier, *edges = Path("log").read_text().splitlines()
    assert (earlier, sorted(edges)) == ("earlier", sorted(RING.splitlines()))


@pytest.mark.parametrize("mode", [0o600, 0o444, 0o666, 0o750])
def test_a_replaced_file_keeps_its_permissions(cli, mode):
    os.chmod(saved("n.txt", "old"), mode)
    if os.getuid() == 0:
        os.chown("n.txt", 12, 34)
    before = os.stat("n.txt")
    cli("convert g.txt -o n.txt --force")
    after = os.stat("n.txt")
    assert cli.counts("n.txt") == (10, 10)
    assert (stat.S_IMODE(after.st_mode), after.st_uid, after.st_gid) == (
        mode,
        before.st_uid,
        before.st_gid,
    )


def test_links_are_followed_to_their_end(cli):
    os.symlink("../dangling", "folder/link")
    cli("convert g.txt -o alias/link")
    assert Path("dangling").is_symlink()
    assert Path("folder/link").is_symlink()
    assert cli.counts("n.txt") == (10, 10)
    assert "--force" in cli("convert g.txt -o dangling", status=2).stderr
    os.symlink("loop", "loop")
    assert "symbolic links" in cli("convert g.txt -o loop --force", status=1).stderr


TELLS_OF_FLUSHES = """
#include <unistd.h>
#include <cstdio>
#include <filesystem>
extern "C" int fsync(int file) {
  const auto folder = std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file));
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    std::printf("%s\\n", entry.path().c_str());
  return 0;
}
"""


@pytest.mark.uninstrumented
def test_each_new_name_is_flushed_with_its_folder(cli):
    flushed = cli(f"generate {SMALL} -o new/out", prefix=preloaded(TELLS_OF_FLUSHES)).stdout.split()
    made = [Path("new"), *Path("new").rglob("*")]
    assert len(made) == 5
    assert {str(path.resolve()) for path in made} <= set(flushed)
