"""`lfrgen score`: its files, its benchmarks and its refusals. tests/scores has the definitions."""

import gzip
import json
import random
from pathlib import Path

import pytest
from conftest import saved

PARTITION_KEYS = ["nmi", "ami", "rmi", "ari", "f1", "element"]
COVER_KEYS = ["onmi", "onmi_lfk", "omega", "f1"]
TRUTH = [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 2]
FOUND = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3]
# Of 66 pairs, the truth has 19 within its communities, the found 13, and both 10.
ARI = (10 - 19 * 13 / 66) / (16 - 19 * 13 / 66)
NAMES = [f"{a}{b}" for a in ("an", "bo", "cy") for b in ("na", "ra", "ril", "s")]
IDS = {
    "from 0": [*range(12)],
    "from 1": [*range(1, 13)],
    "gaps": [7 * v + 3 for v in range(12)],
    "huge": [10**15 * (v % 2) + v for v in range(12)],
    "names": NAMES,
}
LFR = "generate --nodes 400 --average-degree 12 --max-degree 30 --mixing 0.3 --seed 1 --quiet"


def scores(cli, *words, **options):
    return json.loads(cli.run("score", *words, "--json", **options).stdout)


def refusal(cli, *words):
    return cli.run("score", *words, "--quiet", status=2).stderr.splitlines()[-1]


def rows(labels, ids=None, line="{} {}\n"):
    return "".join(
        line.format(*row) for row in zip(ids or range(len(labels)), labels, strict=False)
    )


def lists(labels, ids):
    return [[v for v, c in zip(ids, labels, strict=True) if c == own] for own in sorted({*labels})]


def members(labels, ids, blank=" "):
    return "".join(blank.join(map(str, own)) + "\n" for own in lists(labels, ids))


def shuffled(text):
    return "".join(random.Random(1).sample(text.splitlines(True), text.count("\n")))


LAYOUTS = {
    "rows.txt": rows,
    "large-labels.txt": lambda labels, ids: rows([10**9 + c for c in labels], ids),
    "shuffled.txt": lambda labels, ids: shuffled(rows(labels, ids)),
    "tabs.dat": lambda labels, ids: rows(labels, ids, "{}\t{} \r\n"),
    "headed.csv": lambda labels, ids: "\ufeffnode,community\r\n" + rows(labels, ids, "{},c{}\r\n"),
    "last.tsv": lambda labels, ids: "cluster\tage\tid\n" + rows(labels, ids, "{1}\t40\t{0}\n"),
    "r.csv": lambda labels, ids: (
        '"","name","membership"\n'
        + "".join(
            f'"{i + 1}","{v}",{c}\n' for i, (v, c) in enumerate(zip(ids, labels, strict=True))
        )
    ),
    "infomap.clu": lambda labels, ids: (
        "# v2\n# node_id module flow\n" + rows(labels, ids, "{} {} 0.1\n")
    ),
    "members.txt": members,
    "members.csv": lambda labels, ids: members(labels, ids, ","),
    "cdlib.json": lambda labels, ids: json.dumps({"communities": lists(labels, ids)}),
    "rows.txt.gz": lambda labels, ids: gzip.compress(rows(labels, ids).encode()),
}


@pytest.mark.parametrize("ids", IDS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_either_file_may_have_any_layout_and_any_ids(cli, layout, ids):
    for name, labels in ("truth", TRUTH), ("found", FOUND):
        saved(name, rows(labels, IDS[ids]))
        saved(f"{name}-{layout}", LAYOUTS[layout](labels, IDS[ids]))
    for pair in (f"truth-{layout}", "found"), ("truth", f"found-{layout}"):
        figures = scores(cli, *pair)
        assert (figures["ari"], figures["nodes"]) == (pytest.approx(ARI), 12), pair


@pytest.mark.parametrize("head", ["", "*Vertices 12\n", "membership\n"])
@pytest.mark.parametrize("ids", ["from 0", "from 1"])
def test_labels_alone_go_by_the_order_of_the_nodes(cli, head, ids):
    for name, labels in ("truth", TRUTH), ("found", FOUND):
        saved(name, rows(labels, IDS[ids]))
        saved(f"{name}.clu", head + rows(labels, line="{1}\n"))
    for pair in ("truth.clu", "found"), ("truth", "found.clu"), ("truth.clu", "found.clu"):
        assert scores(cli, *pair)["ari"] == pytest.approx(ARI), pair


def test_the_table_has_the_figures_of_the_json(cli):
    words = saved("truth", rows(TRUTH)), saved("found", rows(FOUND))
    figures = scores(cli, "truth", "-", input=rows(FOUND))
    assert [*figures][:6] == PARTITION_KEYS
    table = dict(line.rsplit(None, 1) for line in cli.run("score", *words).stdout.splitlines())
    assert {k.replace(" ", "_"): float(v) for k, v in table.items()} == pytest.approx(figures, 1e-5)
    picked = scores(cli, *words, "--scores", "Omega, onmi-lfk,ari")
    assert [key for key in picked if key in PARTITION_KEYS + COVER_KEYS] == [
        "ari",
        "onmi_lfk",
        "omega",
    ]
    assert "'nim'" in refusal(cli, *words, "--scores", "ari,nim")
    assert "--graph" in refusal(cli, *words, "--scores", "modularity")


@pytest.mark.parametrize(
    "cover",
    ["0 1 2 3\n3 4 5 6\n", "0 0\n1 0\n2 0\n3 0 1\n4 1\n5 1\n6 1\n", "[[6,5,4,3],[3,2,1,0]]"],
)
def test_a_cover_gets_the_scores_for_covers(cli, cover):
    saved("cover", cover)
    saved("same", "0,a\n1,a\n2,a\n3,a\n3,b\n4,b\n5,b\n6,b\n")
    for pair in ("cover", "same"), ("same", "cover"):
        assert [*scores(cli, *pair).items()][:4] == [(key, 1) for key in COVER_KEYS]
    assert "only for partitions" in refusal(cli, "cover", "same", "--scores", "nmi")


def test_a_row_that_comes_twice_makes_no_cover(cli):
    saved("truth", rows(TRUTH) + "11 2\n")
    assert scores(cli, "truth", saved("found", rows(FOUND)))["ari"] == pytest.approx(ARI)


@pytest.mark.parametrize("gone", [{0, 5}, {10, 11}, set(range(12))])
@pytest.mark.parametrize("layout", ["rows.txt", "headed.csv", "members.txt"])
def test_nodes_that_are_left_out_count_as_singletons(cli, layout, gone):
    kept = [v for v in range(12) if v not in gone]
    saved("truth", rows(TRUTH))
    saved(layout, LAYOUTS[layout]([TRUTH[v] for v in kept], kept))
    saved("filled", rows([20 + v if v in gone else c for v, c in enumerate(TRUTH)]))
    result = cli.run("score", "truth", layout, "--json")
    assert f"{len(gone)} of 12 nodes are in no found cluster" in result.stderr
    figures, expected = json.loads(result.stdout), scores(cli, "truth", "filled")
    assert figures["unassigned_nodes"] == len(gone)
    assert [figures[key] for key in PARTITION_KEYS] == [expected[key] for key in PARTITION_KEYS]
    if kept:
        assert scores(cli, "truth", layout, "--unassigned", "drop")["ami"] == 1
    else:
        assert "leaves no node" in refusal(cli, "truth", layout, "--unassigned", "drop")


def test_two_empty_files_agree(cli):
    figures = scores(cli, saved("truth", ""), saved("found", "# nothing\n"))
    assert (figures["nodes"], figures["nmi"], figures["ari"]) == (0, 1, 1)


@pytest.mark.parametrize("layout", ["rows.txt", "headed.csv", "members.txt", "cdlib.json"])
@pytest.mark.parametrize(
    ("truth", "found"),
    [("from 0", "from 1"), ("from 1", "from 0"), ("names", "from 0"), ("gaps", "names")],
)
def test_ids_that_the_truth_lacks_get_no_score(cli, layout, truth, found):
    saved("truth", rows(TRUTH, IDS[truth]))
    message = refusal(cli, "truth", saved(layout, LAYOUTS[layout](TRUTH, IDS[found])))
    assert layout in message
    assert "is not in the truth" in message


@pytest.mark.parametrize(("shift", "word"), [(1, "above"), (-1, "below")])
def test_a_shift_is_found_even_if_the_node_that_would_show_it_is_missing(cli, shift, word):
    labels = random.Random(1).choices(range(8), k=200)
    saved("truth", rows(labels))
    saved(
        "found", "".join(f"{v + shift} {c}\n" for v, c in enumerate(labels) if 0 <= v + shift < 200)
    )
    assert f"seem to be one {word}" in refusal(cli, "truth", "found")


@pytest.mark.parametrize(
    ("truth", "option"),
    [("0 5\n2 7\n1 4\n", "--truth-format"), ("who,team\nann,a\nbob,a\ncy,b\n", "--truth-columns")],
)
def test_a_truth_that_could_be_two_things_is_not_guessed_at(cli, truth, option):
    assert option in refusal(cli, saved("truth", truth), "truth")


_MANY = random.Random(1).choices(range(20), k=1500)
_MEMBERS = lists(_MANY, range(1500))
OTHER_LAYOUTS = {
    "a member twice": members(_MANY, range(1500)).replace("\n", f" {_MEMBERS[0][1]}\n", 1),
    "numbered lists": "".join(f"{c} {' '.join(map(str, own))}\n" for c, own in enumerate(_MEMBERS)),
    "swapped columns": rows(_MANY, line="{1} {0}\n"),
    "one line": " ".join(map(str, _MANY)),
    "pairs in JSON": json.dumps([*enumerate(_MANY)]),
}


@pytest.mark.parametrize("name", OTHER_LAYOUTS)
def test_a_perfect_clustering_in_another_layout_gets_no_low_score(cli, name):
    saved("truth", rows(_MANY))
    assert "--input-community-format" in refusal(cli, "truth", saved("found", OTHER_LAYOUTS[name]))


@pytest.mark.parametrize(("head", "line"), [("", "{} {} 77\n"), ("0,1\n", "{},{}\n")])
def test_overlap_that_is_likely_a_mistake_gets_a_warning(cli, head, line):
    saved("found", head + rows(TRUTH, line=line))
    assert "is in several" in cli.run("score", saved("truth", rows(TRUTH)), "found").stderr
    assert not head or "is in several" in cli.run("score", "found", "truth").stderr


@pytest.mark.parametrize("communities", [40, 1400])
@pytest.mark.parametrize("row", ["v{} c{} c{}\n", "{}0 {} {}\n"])
def test_a_long_cover_with_a_row_for_each_node_is_not_taken_for_members(cli, row, communities):
    rng = random.Random(1)
    own = (rng.sample(range(1, 10 * communities, 10), 2) for _ in range(3000))
    saved("cover", "".join(row.format(v + 1, *each) for v, each in enumerate(own)))
    if communities > 1000:  # The first lines do not show that the labels repeat.
        assert "--truth-format" in refusal(cli, "cover", "cover")
    else:
        assert scores(cli, "cover", "cover")["truth_communities"] == communities


def test_members_with_many_pairs_are_not_taken_for_rows_of_nodes(cli):
    saved(
        "cover", members(_MANY, range(1500)) + "".join(f"{v} {v + 7}\n" for v in range(0, 900, 3))
    )
    assert "--truth-format" in refusal(cli, "cover", "cover")


def test_each_file_has_its_own_options(cli):
    saved("both.csv", "k,a,b\n" + "".join(f"{v},{TRUTH[v]},{FOUND[v]}\n" for v in range(12)))
    words = "both.csv", "both.csv", "--truth-columns", "k,a", "--community-columns", "k,b"
    assert scores(cli, *words)["ari"] == pytest.approx(ARI)
    figures = scores(cli, *words, "--no-community", "3", "--truth-no-community", "0")
    assert (figures["unassigned_nodes"], figures["truth_unassigned_nodes"]) == (2, 4)


def test_a_graph_adds_its_figures_and_its_nodes(cli):
    saved("graph", "a b\nb c\na c\nc d\nd e\ne f\nd f\nf g\n")
    saved("truth", "a 1\nb 1\nc 1\nd 2\ne 2\nf 2\n")
    saved("found", "a 1\nb 1\nc 2\nd 2\ne 1\nf 2\ng 2\n")
    assert "pass --graph" in refusal(cli, "truth", "found")
    figures = scores(cli, "truth", "found", "--graph", "graph", "--truth-format", "nodes")
    assert figures["truth_modularity"] == pytest.approx(6 / 8 - (7**2 + 8**2 + 1) / 16**2)
    assert figures["found_modularity"] == pytest.approx(4 / 8 - (6**2 + 10**2) / 16**2)
    assert (figures["disconnected_communities"], figures["truth_unassigned_nodes"]) == (1, 1)


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--format lfr --weight-mixing 0.2",
        "--format metis",
        "--format binary --directed",
        "--format graphml.gz --community-format members",
        "--format pajek --overlapping-nodes 10%",
        "--macro-mixing 0.1",
        "--macro-mixing 0.1 --format lfr",
    ],
)
def test_a_benchmark_s_folder_is_a_truth(cli, options):
    cli(f"{LFR} {options} --output lfr")
    graph, truth, *levels = json.loads(Path("lfr/manifest.json").read_text())["files"]
    reading = ["--directed"] * ("directed" in options) + ["--weights", "keep"] * (
        "weight" in options
    )
    stats = cli.run("stats", f"lfr/{graph}", "--communities", f"lfr/{truth}", "--json", *reading)
    figures = scores(cli, "lfr", f"lfr/{truth}")
    assert (figures["f1"], figures["nodes"]) == (1, 400)
    for key in {"modularity", "weighted_modularity"} & json.loads(stats.stdout).keys():
        assert figures[f"truth_{key}"] == figures[f"found_{key}"] == json.loads(stats.stdout)[key]
    Path("lfr", graph).unlink()  # Named scores do without it.
    assert scores(cli, "lfr", f"lfr/{truth}", "--scores", "omega")["omega"] == 1
    for level in levels:
        alone = scores(cli, f"lfr/{level}", f"lfr/{truth}")
        assert [figures[f"macro_{key}"] for key in PARTITION_KEYS] == [*alone.values()][:6]
        assert alone["ari"] < 1


def test_communities_may_be_attributes_of_a_graph(cli):
    nodes = (
        f'node [ id {v} label "{NAMES[v]}" community {FOUND[v]} club {TRUTH[v]} ]'
        for v in range(12)
    )
    saved("g.gml", f"graph [ {' '.join(nodes)} edge [ source 0 target 1 ] ]")
    saved("truth", shuffled(rows(TRUTH, NAMES)))
    for words in ("club", "community", "--graph", "g.gml"), ("truth", "g.gml"), ("g.gml", "truth"):
        assert scores(cli, *words)["ari"] == pytest.approx(ARI), words


def test_folders_that_are_no_benchmark_are_refused(cli):
    cli(f"{LFR} --repeats 1 --output study")
    assert "lfrgen evaluate" in refusal(cli, "study", "found")
    assert "has no manifest.json" in refusal(cli, ".", "found")
    truth = Path("study/repeat-1/communities.txt")
    truth.write_text("".join(truth.read_text().splitlines(True)[:300]))
    for picks in "all", "ari":
        assert (
            "truncated" in cli.run("score", truth.parent, truth, "--scores", picks, status=2).stderr
        )


@pytest.mark.parametrize("overlap", [0, 0.2])
def test_neither_budget_nor_threads_nor_spelling_change_a_score(cli, overlap):
    """Quotes keep lines from the fast parser, and the small budget makes the sort spill."""
    rng = random.Random(1)
    for name in "truth", "found":
        own = [[v % 500, *rng.sample(range(500), rng.random() < overlap)] for v in range(150_000)]
        lines = [
            [v, *(c if rng.random() < 0.8 else c // 2 for c in each)] for v, each in enumerate(own)
        ]
        saved(name, "".join(" ".join(map(str, line)) + "\n" for line in lines))
        quoted = (f'"{v}"' if v % 3 else str(v) for v in range(len(lines)))
        saved(
            f"{name}-q",
            "".join(
                " ".join([v, *map(str, line[1:])]) + "\n"
                for v, line in zip(quoted, lines, strict=True)
            ),
        )
    picks = "--scores", "onmi,f1" if overlap else "all"
    expected = scores(cli, "truth-q", "found-q", *picks, "--threads", "1")
    assert 0.3 < expected["f1"] < 0.9
    assert scores(cli, "truth", "found", *picks, "--threads", "3") == expected
    assert scores(cli, "truth", "found", *picks, "--memory", "4MiB") == expected


def test_a_bad_line_far_down_is_named(cli):
    saved("truth", rows([v % 7 for v in range(50_000)]))
    saved("found", rows([v % 7 for v in range(40_000)]) + "50000 1\n")
    assert "found, line 40001: the node '50000'" in refusal(cli, "truth", "found")
