"""The rules of docs/architecture.md that no compiler checks."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
# From the bottom up. A folder may include those of earlier rows, but none beside it.
FLOORS = [
    ["core/support"],
    ["core/storage"],
    ["core/graph"],
    ["core/formats"],
    ["core/options"],
    ["havel_hakimi"],
    ["randomization"],
    ["model"],
    ["lfr", "abcd", "sbm", "null_models", "analysis"],
    ["pipeline/run"],
    ["pipeline/stages", "pipeline/options"],
    ["pipeline/flow"],
    ["pipeline/commands"],
    ["pipeline/api"],
    ["cli", "python"],
]
FLOOR_OF = {folder: floor for floor, folders in enumerate(FLOORS) for folder in folders}
NO_LIBRARY = {"build", "examples", "experiments", "tests"}


def sources(*endings):
    tops = [top for top in ROOT.glob("[a-z]*") if top.is_dir() and top.name not in NO_LIBRARY]
    files = [path for top in tops for path in top.rglob("*") if path.suffix in endings]
    return {path.relative_to(ROOT).as_posix(): path.read_text() for path in files}


CPP = sources(".cpp", ".hpp")


def folder_of(name):
    (folder,) = (folder for folder in FLOOR_OF if name.startswith(f"{folder}/"))
    return folder


def may_include(name, header):
    own, other = folder_of(name), folder_of(header)
    return own == other or FLOOR_OF[other] < FLOOR_OF[own]


def files_with(pattern, texts=CPP):
    return {name for name, text in texts.items() if re.search(pattern, text)}


def test_no_include_leads_up_or_sideways():
    includes = [
        (name, header)
        for name, text in CPP.items()
        for header in re.findall(r'#include "(.*)"', text)
        if "/" in header and not header.startswith("../")  # Installed headers name each other so.
    ]
    assert len(includes) > 1000
    assert [pair for pair in includes if not may_include(*pair)] == []


@pytest.mark.parametrize(
    ("name", "header"),
    [("pipeline/run/a.cpp", "pipeline/api/lfrgen.hpp"), ("lfr/a.cpp", "null_models/a.hpp")],
)
def test_such_an_include_would_be_found(name, header):
    assert not may_include(name, header)


def test_only_the_storage_includes_stxxl():
    assert {folder_of(name) for name in files_with("<stxxl")} == {"core/storage"}


def test_few_files_outside_the_hierarchical_model_know_of_it():
    users = files_with(r"(?i)macro(?!chunk)", sources(".cpp", ".hpp", ".py", ".pyi"))
    outside = {name for name in users if not name.startswith("lfr/hierarchical/")}
    assert outside < users
    assert len(outside) <= 10, outside


def test_branches_of_the_seed_tree_have_names():
    assert files_with(r"\.split\(k[A-Z]")
    assert files_with(r"\.split\(\d") == set()
