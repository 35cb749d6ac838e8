"""The rules of docs/architecture.md that no compiler checks."""

import re

ROOMS = [
    "core/support",
    "core/storage",
    "core/graph",
    "core/formats",
    "havel_hakimi",
    "randomization",
    "lfr",
    "analysis",
    "pipeline",
]


def sources(root, room):
    files = sorted((root / room).rglob("*.[ch]pp"))
    assert files
    return {str(path.relative_to(root)): path.read_text() for path in files}


def test_a_room_includes_only_those_above_it(root):
    for index, room in enumerate(ROOMS):
        later = tuple(f"{other}/" for other in [*ROOMS[index + 1 :], "cli", "python", "tests"])
        for name, text in sources(root, room).items():
            included = re.findall(r'#include "(.*)"', text)
            assert not [header for header in included if header.startswith(later)], name


def test_only_the_storage_room_includes_stxxl(root):
    users = {room for room in ROOMS if "<stxxl" in "".join(sources(root, room).values())}
    assert users == {"core/storage"}


def test_options_are_known_by_name_only_in_their_own_folder(root):
    by_name = re.compile(r"\b(Settings?|OptionSpec|find_option|option_table)\b")
    users = {
        name.rsplit("/", 1)[0]
        for room in ROOMS
        for name, text in sources(root, room).items()
        if by_name.search(text)
    }
    assert users == {"pipeline/options"}
