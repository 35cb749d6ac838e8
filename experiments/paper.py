"""Reproduces the experiments of the Curveball paper, and three of our own: `make paper`.

Each writes NAME.csv and NAME.png. Finished jobs are kept, so a run that was interrupted continues.
"""

import argparse
import configparser
import csv
import hashlib
import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from experiments.plots import PLOTS
from experiments.programs import CONFIGS, ROOT, Row
from experiments.studies import STUDIES, Config, Job


def read_config(name: str, size: str) -> Config:
    parser = configparser.ConfigParser()
    parser.read(CONFIGS / "paper" / f"{name}.ini", encoding="utf-8-sig")
    return dict(parser[size])


def rows_of(job: Job, config: Config, store: Path) -> list[Row]:
    """Run a job, unless its rows for this config are stored already."""
    key = hashlib.sha256(json.dumps([job.labels, config], sort_keys=True).encode()).hexdigest()
    path = store / f"{key[:20]}.json"
    if not path.exists():
        unfinished = path.with_suffix(".partial")
        unfinished.write_text(json.dumps([job.labels | row for row in job.run()]))
        unfinished.replace(path)
    rows: list[Row] = json.loads(path.read_text())
    return rows


def run_study(name: str, size: str, folder: Path) -> list[str]:
    """Write a study's files, and return its faults."""
    study, config = STUDIES[name], read_config(name, size)
    store = folder / "jobs" / name
    store.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0)) if study.side_by_side else 1) as pool:
        parts = pool.map(lambda job: rows_of(job, config, store), study.jobs(config))
        rows = [row for part in parts for row in part]
    with (folder / f"{name}.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    PLOTS[name](rows).savefig(folder / f"{name}.png", dpi=90)
    return study.faults(rows) if study.faults else []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(STUDIES)}; default: all")
    parser.add_argument("--size", choices=("tiny", "quick", "full"), default="quick")
    parser.add_argument("--output", type=Path, help="default: build/paper/SIZE")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(STUDIES):
        parser.error(f"there is no experiment {unknown.pop()}; choose from {', '.join(STUDIES)}")
    folder = arguments.output or ROOT / "build" / "paper" / arguments.size
    faults = []
    for name in arguments.names or STUDIES:
        start = time.perf_counter()
        faults += run_study(name, arguments.size, folder)
        print(f"{folder / name}.csv and .png, {time.perf_counter() - start:.0f} s", flush=True)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
