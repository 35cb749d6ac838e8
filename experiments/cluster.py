"""The benchmarks of lfrgen-mpi. All processes run on this machine."""

import statistics
from dataclasses import dataclass

from experiments.programs import BUILD, Options, mpirun, read_config
from experiments.racing import THREADS, Contestant, Referee, generate, last_manifest

# The counters of what a process holds and sends.
SHARED_OUT = (
    "made_edges",
    "traded_edge_ends",
    "written_edges",
    "peak_resident_bytes",
    "peak_scratch_bytes",
    "sent_bytes",
)

TRILLION = "cluster/trillion.ini"
# The cluster that the projection assumes. The output's rate is that of all machines together.
MACHINES = 64
PROCESSES_A_MACHINE = 4
THREADS_A_PROCESS = 8
NETWORK_BYTES_A_SECOND = 3e9
SECONDS_A_STEP = 1e-3
SCRATCH_BYTES_A_SECOND = 2e9
OUTPUT_BYTES_A_SECOND = 10e9


@dataclass
class Rates:
    """The first four are for an edge."""

    cpu_seconds: float
    # From process to process, counting what stays where it is by chance.
    moved_bytes: float
    scratch_bytes: float
    scratch_traffic: float
    # The share of its buffers that a process sends in a step.
    filled: float
    # Of the tables that every process draws.
    seconds_a_node: float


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
    each = _counters(referee, 8, config, options)
    for key in SHARED_OUT:
        referee.judge(f"{key}, most / even", max(each[key]) / statistics.mean(each[key]), most=1.3)


def _counters(referee: Referee, count: int, config: str, options: Options) -> dict[str, list[int]]:
    """Of one run, with a value for each process."""
    contestants = {f"{count} processes": on_processes(count, config, options)}
    (row,) = referee.race(f"configs/{config} in {options['memory']} each", contestants, 1)
    processes = last_manifest()["processes"]
    each = {key: [process[key] for process in processes] for key in processes[0]}
    sent, scratch = (sum(each[key]) / row["edges"] for key in ("sent_bytes", "peak_scratch_bytes"))
    print(f"   bytes an edge: {sent:.1f} sent, {scratch:.1f} of scratch; {each['steps'][0]} steps")
    return each


def _room_of_a_step(processes: int, budget: int) -> float:
    """The bytes that a process's buffers hold for all others, as in core/support/team.cpp."""
    return (processes - 1) * min(256 * 2**10, budget / 64 / processes)


def _measure_rates(referee: Referee) -> Rates:
    # An edge has as much of the budget as at full size.
    model = {"nodes": 400_000, "memory": "128MiB"}
    each = _counters(referee, 8, TRILLION, model)
    edges = sum(each["written_edges"])
    first = last_manifest()["io"]
    traffic = (first["stxxl_bytes_read"] + first["stxxl_bytes_written"]) / each["made_edges"][0]
    # Eight would count the time in which they wait for a core.
    contestants = {"2 processes": on_processes(2, TRILLION, model | {"memory": "512MiB"})}
    (two,) = referee.race("the same in 512MiB each", contestants, 1)

    # Among so many, the large communities of a small model would be shared too.
    for_steps = {"nodes": 2 * 10**6, "format": "binary", "memory": "96MiB"}
    many = _counters(referee, 64, "billion.ini", for_steps)
    a_step = statistics.mean(many["sent_bytes"]) / many["steps"][0]

    generate("million.ini", nodes=10**7, format="binary", threads=1)()
    drawing = next(stage for stage in last_manifest()["stages"] if stage["name"] == "assignment")
    return Rates(
        cpu_seconds=two["cpu_seconds"] / edges,
        moved_bytes=sum(each["sent_bytes"]) / edges * 8 / 7,
        scratch_bytes=sum(each["peak_scratch_bytes"]) / edges,
        scratch_traffic=traffic,
        filled=a_step / _room_of_a_step(64, 96 * 2**20),
        seconds_a_node=drawing["seconds"] / 10**7,
    )


def projection(referee: Referee) -> None:
    """Scales what is measured here to configs/cluster/trillion.ini on the assumed machines."""
    rates = _measure_rates(referee)
    print(f"\nmeasured: {rates}")
    processes = MACHINES * PROCESSES_A_MACHINE
    config = read_config(TRILLION)
    nodes = int(config["nodes"])
    edges = nodes * int(config["average-degree"]) // 2
    sent = edges * rates.moved_bytes * (MACHINES - 1) / MACHINES / MACHINES
    room = _room_of_a_step(processes, int(config["memory"].removesuffix("GiB")) * 2**30)
    steps = edges * rates.moved_bytes / processes / (rates.filled * room)
    traffic = edges * rates.scratch_traffic / MACHINES
    seconds = {
        "the node tables, on one thread": nodes * rates.seconds_a_node,
        "computing the edges": edges * rates.cpu_seconds / processes / THREADS_A_PROCESS,
        f"sending {sent / 1e9:,.0f} GB a machine": sent / NETWORK_BYTES_A_SECOND,
        f"{steps:,.0f} steps": steps * SECONDS_A_STEP,
        f"{traffic / 1e9:,.0f} GB of scratch traffic a machine": traffic / SCRATCH_BYTES_A_SECOND,
        "writing the graph": 8 * edges / OUTPUT_BYTES_A_SECOND,
    }
    print(f"\nPROJECTED, not measured: {edges:.0e} edges on {MACHINES} machines")
    for part, value in (seconds | {"one after the other": sum(seconds.values())}).items():
        print(f"  {part:<44} {value:6.0f} s")
    print(f"  {edges * rates.scratch_bytes / MACHINES / 1e9:,.0f} GB of scratch space a machine")
