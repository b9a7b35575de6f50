"""NATS servers on loopback, and just enough of a client to play an operator or another producer."""
import json
import os
import shutil
import signal
import socket
import subprocess
import time
from contextlib import suppress

PROGRAM = shutil.which("nats-server", path=os.environ["PATH"] + ":/usr/sbin")


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [one.getsockname()[1] for one in sockets]
    for one in sockets:
        one.close()
    return ports


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return result


class Servers:
    def __init__(self, folder, count=1, flags=()):
        ports = free_ports(2 * count)
        self.ports, routes = ports[:count], [f"nats://127.0.0.1:{port}" for port in ports[count:]]
        self.url = ",".join(f"nats://127.0.0.1:{port}" for port in self.ports)
        self.commands = [
            [PROGRAM, "--jetstream", "--addr", "127.0.0.1", "--port", str(port),
             "--name", str(number), "--store_dir", folder / f"server{number}", *flags,
             *(["--cluster_name", "test", "--cluster", route, "--routes", ",".join(routes)]
               if count > 1 else [])]
            for number, (port, route) in enumerate(zip(self.ports, routes))]
        self.folder, self.processes = folder, {}

    def start(self):
        for number, command in enumerate(self.commands):
            if number not in self.processes:
                self.processes[number] = subprocess.Popen(command, stderr=subprocess.DEVNULL)

    def form_cluster(self):
        """Now and then, new servers of 2.10 fail to agree on their peers. They then start anew."""
        probe = json.dumps({"name": "probe", "num_replicas": len(self.ports)})
        for _ in range(5):
            self.start()
            with suppress(AssertionError):
                wait_until(lambda: "config" in (
                    self.request("$JS.API.STREAM.CREATE.probe", probe) or {}), seconds=15)
                return
            self.kill()
            for store in self.folder.glob("server*"):
                shutil.rmtree(store)
        raise AssertionError("the servers form no cluster")

    def kill(self, *numbers):
        for number in numbers or list(self.processes):
            process = self.processes.pop(number)
            process.kill()
            process.wait()

    def pause(self, *numbers):
        for number in numbers:
            self.processes[number].send_signal(signal.SIGSTOP)
            os.waitpid(self.processes[number].pid, os.WUNTRACED)  # it runs on for a moment

    def resume(self):
        for process in self.processes.values():
            process.send_signal(signal.SIGCONT)

    def request(self, subject, body=""):
        """The answer's JSON, or nothing if none comes."""
        port = self.ports[next(iter(self.processes))]
        inbox = f"answer.{time.monotonic_ns()}"
        with (suppress(TimeoutError, ConnectionError),
              socket.create_connection(("127.0.0.1", port), timeout=2) as link,
              link.makefile("rb") as answers):
            link.sendall(f'CONNECT {{"verbose":false}}\r\nSUB {inbox} 1\r\n'
                         f"PUB {subject} {inbox} {len(body.encode())}\r\n{body}\r\n".encode())
            for line in answers:
                if line.startswith(b"MSG"):
                    return json.loads(answers.read(int(line.split()[-1])))
        return None

    def stream(self, name):
        return self.request(f"$JS.API.STREAM.INFO.{name}") or {}

    def leader(self, name):
        return int(wait_until(lambda: self.stream(name).get("cluster", {}).get("leader")))

    def update(self, name, **settings):
        config = {**wait_until(lambda: self.stream(name).get("config")), **settings}
        wait_until(lambda: "config" in (
            self.request(f"$JS.API.STREAM.UPDATE.{name}", json.dumps(config)) or {}))
