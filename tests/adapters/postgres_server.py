"""A throwaway PostgreSQL server on loopback, for tests."""
import contextlib
import os
import pwd
import secrets
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

USER = "lola"
START_ATTEMPTS = 5


def program(name: str) -> Path:
    """Debian keeps the server's programs off PATH."""
    folder = subprocess.check_output(["pg_config", "--bindir"], text=True).strip()
    return Path(folder, name)


@dataclass(frozen=True)
class PostgresServer:
    port: int
    password: str

    @property
    def address(self) -> str:
        return f"127.0.0.1:{self.port}"

    @property
    def url(self) -> str:
        return f"postgresql://{USER}:{self.password}@{self.address}/postgres"

    def execute(self, statements: str) -> None:
        subprocess.run([program("psql"), "-Xq", "-v", "ON_ERROR_STOP=1", self.url],
                       input=statements, encoding="utf-8", check=True)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    """A data folder. PostgreSQL refuses to run as root, so root hands it to `nobody`."""

    def __init__(self, folder: Path):
        self.folder = folder
        self.owner = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            self.owner = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            shutil.chown(folder, nobody.pw_uid, nobody.pw_gid)

    def run(self, name: str, *arguments: str) -> None:
        subprocess.run([program(name), "-D", "data", *arguments], cwd=self.folder, check=True,
                       stdout=subprocess.DEVNULL, **self.owner)

    def create(self, password: str) -> None:
        password_file = self.folder / "password"
        password_file.write_text(password)
        password_file.chmod(0o644)
        self.run("initdb", "--no-sync", "--no-locale", "--encoding=UTF8", "--auth=scram-sha-256",
                 f"--username={USER}", f"--pwfile={password_file}")

    def start(self) -> int:
        """Returns the port. Another process may take a free one first, hence the retries."""
        for _ in range(START_ATTEMPTS):
            port = free_port()
            with contextlib.suppress(subprocess.CalledProcessError):
                self.run("pg_ctl", "start", "-l", "log", "-o", f"-F -h 127.0.0.1 -p {port} -k ''")
                return port
        raise RuntimeError("PostgreSQL did not start:\n" + (self.folder / "log").read_text())

    def stop(self) -> None:
        self.run("pg_ctl", "stop", "--mode=immediate")


@contextlib.contextmanager
def postgres_server() -> Iterator[PostgresServer]:
    with tempfile.TemporaryDirectory(prefix="lola-postgres-") as folder:
        cluster = Cluster(Path(folder))
        password = secrets.token_hex(12)
        cluster.create(password)
        port = cluster.start()
        try:
            yield PostgresServer(port, password)
        finally:
            cluster.stop()
