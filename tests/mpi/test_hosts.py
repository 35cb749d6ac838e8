"""lfrgen-mpi on three hosts, which are network namespaces that only TCP connects.

The launcher and the bridge are in a fourth, so the machine's own network is never used. The hosts
share the test's folder, as they would a cluster's file system.
"""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import time
import uuid
from pathlib import Path

import pytest
from conftest import saved
from launching import MPI_PROGRAM, SEEDED, SMALL, SPILLING, contents, errors_in, manifest

NETWORK = "192.0.2"
HOSTS = (1, 2, 3)
LAUNCHER = 254
# Its trades need scratch space.
ENDLESS = "generate --nodes 100k --average-degree 100 --mixing 0.9 --memory 12MiB --rounds 1000000"
# In place of ssh. MPI tells machines apart by their names. If a host is killed, only the network
# may tell the launcher so.
REMOTE_SHELL = """#!/bin/sh
while [ "${1#-}" != "$1" ]; do shift; done
host=${1##*.}
shift
ip netns exec "PREFIX-$host" unshare --uts sh -c "hostname host$host; $*"
[ $? -ne 137 ] || exec sleep 300
"""
ON_OWN_DISK = 'echo $$ > "$(hostname).pid" && exec "$@" --scratch "scratch/$(hostname)"'


def ip(line):
    return subprocess.check_output(["ip", *line.split()], text=True)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Cluster:
    def __init__(self):
        self.prefix = f"lfrgen-{uuid.uuid4().hex[:8]}"
        self.made = []
        self.launchers = []

    def space(self, host):
        return f"{self.prefix}-{host}"

    def add(self, host):
        ip(f"netns add {self.space(host)}")
        self.made.append(host)
        ip(f"-n {self.space(host)} link set lo up")

    def connect(self):
        switch = f"-n {self.space(LAUNCHER)} link"
        ip(f"{switch} add eth0 type bridge")
        for host in HOSTS:
            self.add(host)
            ip(f"{switch} add port{host} type veth peer name eth0 netns {self.space(host)}")
            ip(f"{switch} set port{host} master eth0 up")
        for host in self.made:
            ip(f"-n {self.space(host)} address add {NETWORK}.{host}/24 dev eth0")
            ip(f"-n {self.space(host)} link set eth0 up")

    def remove(self):
        for host in self.made:
            wait_until(lambda host=host: not self.kill(host))
            ip(f"netns delete {self.space(host)}")
        for launcher in self.launchers:
            launcher.wait()

    def processes(self, host):
        return [int(pid) for pid in ip(f"netns pids {self.space(host)}").split()]

    def kill(self, host):
        """Returns whether the host had any process."""
        pids = self.processes(host)
        # Stopped first, so that none lives to report the end of another.
        for number in (signal.SIGSTOP, signal.SIGKILL):
            for pid in pids:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, number)
        return bool(pids)

    def unplug(self, host):
        ip(f"-n {self.space(LAUNCHER)} link set port{host} down")

    def traffic(self, host):
        (link,) = json.loads(ip(f"-n {self.space(host)} -json -stats link show eth0"))
        return link["stats64"]["tx"]["bytes"], link["stats64"]["rx"]["bytes"]

    def start(self, line, each=1):
        """Starts so many processes on each host. What they say goes to the file `said`."""
        shell = Path(saved("remote-shell", REMOTE_SHELL.replace("PREFIX", self.prefix))).resolve()
        shell.chmod(0o755)
        Path("mpi").mkdir(exist_ok=True)
        settings = {
            "PATH": os.environ["PATH"],
            "LD_LIBRARY_PATH": os.environ.get("LD_LIBRARY_PATH", ""),
            # A killed daemon leaves its files.
            "TMPDIR": str(Path("mpi").resolve()),
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_pml": "ob1",
            "OMPI_MCA_btl": "self,tcp",
            "OMPI_MCA_plm_rsh_agent": str(shell),
            "OMPI_MCA_hwloc_base_binding_policy": "none",
            # The hosts share the CPUs and the shared memory of one machine.
            "OMPI_MCA_mpi_yield_when_idle": "1",
            "OMPI_MCA_rtc": "^hwloc",
            # By default a silent host is given up after eight minutes.
            "OMPI_MCA_oob_tcp_keepalive_time": "1",
            "OMPI_MCA_oob_tcp_keepalive_intvl": "1",
            "OMPI_MCA_oob_tcp_keepalive_probes": "2",
        }
        hosts = ",".join(f"{NETWORK}.{host}:{each}" for host in HOSTS)
        command = ["ip", "netns", "exec", self.space(LAUNCHER), "mpirun", "-host", hosts]
        command += ["-n", str(each * len(HOSTS)), "sh", "-c", ON_OWN_DISK, "sh", MPI_PROGRAM]
        with open("said", "w") as said:
            streams = {"stdin": subprocess.DEVNULL, "stdout": said, "stderr": said}
            self.launchers.append(subprocess.Popen(command + line.split(), env=settings, **streams))
        return self.launchers[-1]

    def run(self, line, each=1, status=0):
        ended = self.start(line, each).wait(timeout=300)
        said = Path("said").read_text()
        assert ended == status, said
        return said


@pytest.fixture
def cluster(cli):
    assert shutil.which("ip"), "install iproute2, or add its folder to PATH"
    cluster = Cluster()
    try:
        try:
            cluster.add(LAUNCHER)
        except subprocess.CalledProcessError:
            pytest.skip("`ip netns add` fails here. It needs root, with CAP_SYS_ADMIN")
        cluster.connect()
        for host in HOSTS:
            Path(f"scratch/host{host}").mkdir(parents=True)
        yield cluster
    finally:
        cluster.remove()


def scratch_folders_in_use(host):
    with contextlib.suppress(FileNotFoundError, ValueError):
        pid = int(Path(f"host{host}.pid").read_text())
        files = [file for file in Path(f"/proc/{pid}/fd").iterdir() if file.stat().st_size > 0]
        folders = {file.readlink().parent for file in files}
        return {folder.name for folder in folders if folder.parent.name == "scratch"}
    return set()


def test_three_hosts_make_the_bytes_of_one_process(cli, cluster):
    cli(f"generate {SPILLING} {SEEDED} -o one")
    cluster.run(f"generate {SPILLING} {SEEDED} -o many")
    assert contents("many") == contents("one")
    for host, process in zip(HOSTS, manifest("many")["processes"], strict=True):
        sent, received = cluster.traffic(host)
        assert sent >= process["sent_bytes"] > 5 * 10**6
        assert received >= process["received_bytes"] > 5 * 10**6
        assert process["peak_scratch_bytes"] > 0
    assert list(Path("scratch").glob("*/*")) == []


def test_only_the_processes_of_one_host_divide_its_memory(cli, cluster):
    cli(f"generate {SMALL} {SEEDED} -o one")
    cluster.run(f"generate {SMALL} {SEEDED} --shards -o many", each=2)
    shards = sorted(Path("many").glob("graph.txt.part-*"))
    assert len(shards) == 6
    assert b"".join(map(Path.read_bytes, shards)) == Path("one/graph.txt").read_bytes()
    alone, shared = (manifest(name)["options"]["memory"] for name in ("one", "many"))
    assert shared == pytest.approx(alone / 2, abs=2**20)


def test_a_failure_names_its_host(cluster):
    Path("scratch/host2").rmdir()
    (error,) = errors_in(cluster.run(f"generate {SMALL} {SEEDED} -o out", status=1))
    assert "process 1 on host2: cannot create a scratch file in scratch/host2" in error


@pytest.mark.parametrize(
    ("victim", "options", "silent"), [(1, "", False), (2, "--shards", False), (3, "", True)]
)
def test_a_killed_host_ends_the_job_and_leaves_nothing(cli, cluster, victim, options, silent):
    cli(f"generate {SMALL} {SEEDED} -o out")
    earlier = contents("out")
    launcher = cluster.start(f"{ENDLESS} {SEEDED} {options} -o out --force")
    for host in HOSTS:
        wait_until(lambda host=host: scratch_folders_in_use(host) == {f"host{host}"})
    if silent:
        cluster.unplug(victim)
    cluster.kill(victim)
    assert launcher.wait(timeout=60) != 0
    wait_until(lambda: not any(map(cluster.processes, HOSTS)))
    assert sorted(os.listdir("out")) == sorted(earlier)
    assert contents("out") == earlier
    assert list(Path("scratch").glob("*/*")) == []
