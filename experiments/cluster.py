"""The benchmarks of lfrgen-mpi. All processes run on this machine."""

import json
import statistics

from experiments.programs import BUILD, Options, mpirun
from experiments.racing import THREADS, WORK, Contestant, Referee, generate

# The counters of what a process holds and sends.
SHARED_OUT = (
    "made_edges",
    "traded_edge_ends",
    "written_edges",
    "peak_resident_bytes",
    "peak_scratch_bytes",
    "sent_bytes",
)


def on_processes(count: int, config: str, options: Options) -> Contestant:
    """Of one thread each."""
    launcher = mpirun(count, binds=count <= THREADS)
    return generate(config, BUILD / "lfrgen-mpi", launcher, threads=1, **options)


def speed_up(referee: Referee) -> None:
    for config, nodes, name in (
        ("billion.ini", 2 * 10**6, "edgelist"),
        ("million.ini", 10**7, "edgelist"),
        # The processes share one disk, which has half as much to write here.
        ("billion.ini", 2 * 10**6, "binary"),
    ):
        options = {"nodes": nodes, "format": name, "memory": "4GiB"}
        contestants = {
            "1 process": on_processes(1, config, options),
            "2 processes": on_processes(2, config, options),
            "lfrgen, 2 threads": generate(config, **options),
        }
        one, two, threads = referee.race(f"configs/{config} with 10^8 edges, {name}", contestants)
        print(f"   two threads are {one['seconds'] / threads['seconds']:.2f} times faster;")
        print(f"   sorting and writing take {one['writing']:.2f} and {two['writing']:.2f} s")
        referee.judge("speed-up of two processes", one["seconds"] / two["seconds"], least=1.6)
        _shares(referee, config, options | {"memory": "256MiB"})


def _shares(referee: Referee, config: str, options: Options) -> None:
    contestants = {"8 processes": on_processes(8, config, options)}
    (row,) = referee.race(f"the same in {options['memory']} each", contestants, 1)
    processes = json.loads((WORK / "lfr" / "manifest.json").read_text())["processes"]
    each = {key: [process[key] for process in processes] for key in processes[0]}
    sent, scratch = (sum(each[key]) / row["edges"] for key in ("sent_bytes", "peak_scratch_bytes"))
    print(f"   bytes an edge: {sent:.1f} sent, {scratch:.1f} of scratch; {each['steps'][0]} steps")
    for key in SHARED_OUT:
        referee.judge(f"{key}, most / even", max(each[key]) / statistics.mean(each[key]), most=1.3)
