"""Real nfcapd files, made by sending NetFlow to an nfcapd of our own on loopback."""
import contextlib
import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from .netflow import Flow, datagrams

LOOPBACK = "127.0.0.1"
PATIENCE_SECONDS = 60
# Few enough for the smallest receive buffer that Linux gives by default.
DATAGRAMS_PER_BURST = 8
NEVER_ROTATE = ["-t", str(2**30)]


class Collector:
    """A running nfcapd. UDP drops what does not fit, so each burst waits for the one before."""

    def __init__(self, process: subprocess.Popen[bytes], port: int) -> None:
        self.process = process
        self.port = port
        self.wait_until("listen", lambda: self.queued_bytes() is not None)

    def send(self, flows: Iterable[Flow]) -> None:
        """Returns when nfcapd has taken the last datagram, and so has dealt with every flow."""
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            for count, datagram in enumerate(datagrams(flows), 1):
                sender.sendto(datagram, (LOOPBACK, self.port))
                if count % DATAGRAMS_PER_BURST == 0:
                    self.drain()
        self.drain()

    def drain(self) -> None:
        self.wait_until("read its socket", lambda: self.queued_bytes() == 0)

    def queued_bytes(self) -> int | None:
        """None unless it is our nfcapd that holds the port."""
        owned = set()
        for descriptor in Path(f"/proc/{self.process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                owned.add(os.readlink(descriptor))
        for line in Path("/proc/net/udp").read_text().splitlines()[1:]:
            _, local, _, _, queues, _, _, _, _, inode, *_ = line.split()
            if local.endswith(f":{self.port:04X}") and f"socket:[{inode}]" in owned:
                return int(queues.split(":")[1], 16)
        return None

    def wait_until(self, what: str, is_done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            if is_done():
                return
            time.sleep(0.0005)
        raise RuntimeError(f"nfcapd did not {what} (exit status {self.process.returncode})")


def free_port() -> int:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def stop(process: subprocess.Popen[bytes]) -> None:
    # nfcapd misses a signal that comes just before it waits for a datagram.
    for _ in range(PATIENCE_SECONDS):
        process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(1)
            return
    process.kill()
    process.wait()


@contextlib.contextmanager
def collecting(folder: Path, options: Sequence[str]) -> Iterator[Collector]:
    port = free_port()
    process = subprocess.Popen(
        ["nfcapd", "-b", LOOPBACK, "-p", str(port), "-w", folder.resolve(), *options],
        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        yield Collector(process, port)
    finally:
        stop(process)


def count_flows(batch: Path) -> int:
    totals = subprocess.run(["nfdump", "-I", "-r", batch], capture_output=True, text=True,
                            check=True).stdout
    return int(re.findall(r"^Flows: (\d+)$", totals, re.MULTILINE)[0])


def write_batch(path: Path, flows: Sequence[Flow], options: Sequence[str] = ("-y",)) -> Path:
    """`options` go to nfcapd; the default is LZ4 compression."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        with collecting(Path(name), [*NEVER_ROTATE, *options]) as collector:
            collector.send(flows)
        [made] = Path(name).glob("nfcapd.[0-9]*")
        if (stored := count_flows(made)) != len(flows):
            raise RuntimeError(f"nfcapd stored {stored} of {len(flows)} flows")
        draft = path.with_name(f".{path.name}")
        shutil.move(made, draft)
    return draft.rename(path)
