"""Publishing to NATS JetStream, and working on it, with the servers on this machine."""
import os
import shutil
import socket
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .measure import Bench, Command, print_table, run_once, spec_path

EVENTS = 2_000_000


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def cpu_seconds(process: "subprocess.Popen[bytes]") -> float:
    fields = Path(f"/proc/{process.pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


@contextmanager
def servers(count: int, parent: Path) -> Iterator[tuple[str, list["subprocess.Popen[bytes]"]]]:
    program = shutil.which("nats-server", path=os.environ["PATH"] + ":/usr/sbin")
    if program is None:
        raise SystemExit("the cluster suite needs nats-server")
    ports = [free_port() for _ in range(count)]
    routes = [f"nats://127.0.0.1:{free_port()}" for _ in ports]
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(dir=parent))
        processes = []
        for port, route in zip(ports, routes):
            joined = ["--cluster_name", "bench", "--cluster", route, "--routes", ",".join(routes)]
            processes.append(stack.enter_context(subprocess.Popen(
                [program, "--jetstream", "--addr", "127.0.0.1", "--port", str(port), "--name",
                 str(port), "--store_dir", f"{folder}/{port}", *(joined if count > 1 else [])],
                stderr=subprocess.DEVNULL)))
            stack.callback(processes[-1].kill)
        yield ",".join(f"nats://127.0.0.1:{port}" for port in ports), processes


def cluster(bench: Bench) -> None:
    """Events per second, and microseconds of CPU per event, for one publisher and one partition."""
    monitor, trace = bench.folder / "accounts-nats", bench.trace("accounts", EVENTS)
    subprocess.run([bench.lolac, spec_path("accounts"), "--nats", "-o", monitor], check=True)

    def measure(commands: list[Command], processes: list["subprocess.Popen[bytes]"]) -> list[str]:
        before = sum(map(cpu_seconds, processes))
        costs = [run_once(command) for command in commands]
        served = (sum(map(cpu_seconds, processes)) - before) / len(commands)
        return [f"{EVENTS / statistics.median(cost.wall for cost in costs) / 1e6:.2f}",
                f"{statistics.median(cost.cpu for cost in costs) / EVENTS * 1e6:.2f}",
                f"{served / EVENTS * 1e6:.2f}"]

    def rows() -> Iterator[list[str]]:
        for count in (1, 3):
            with servers(count, bench.folder) as (url, processes):
                logs = [[f"log{number}", "--server", url] for number in range(3)]
                for log in logs:
                    subprocess.run([monitor, "publish", *log, "--partitions", "1", os.devnull],
                                   check=True, stderr=subprocess.DEVNULL)
                yield ["publish", str(count),
                       *measure([[monitor, "publish", *log, trace] for log in logs], processes)]
                yield ["work", str(count),
                       *measure([[monitor, "work", *log, "--drain"] for log in logs], processes)]
                rows = subprocess.run([monitor, "collect", *logs[0]], stdout=subprocess.PIPE).stdout
                if rows.count(b"\n") != EVENTS:
                    raise SystemExit("the worker did not publish one row per event")

    print_table(["command", "servers", "M events/s", "its µs per event", "the servers'"], rows())
