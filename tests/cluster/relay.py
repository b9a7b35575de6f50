"""Stands between a client and a real server, to give answers that this server would not."""
import json
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass


@dataclass
class Request:
    subject: str
    reply: str
    headers: bytes
    body: bytes

    def sent(self):
        names = f"{self.subject} {self.reply}".strip()
        size = len(self.headers) + len(self.body)
        line = f"HPUB {names} {len(self.headers)} {size}" if self.headers else f"PUB {names} {size}"
        return line.encode() + b"\r\n" + self.headers + self.body + b"\r\n"

    def unanswered(self):
        return Request(self.subject, "", self.headers, self.body)

    def answer(self, **members):
        """The server brings it back to the client, like any message to that inbox."""
        return Request(self.reply, "", b"", json.dumps(members).encode())

    def status(self, text):
        return Request(self.reply, "", f"NATS/1.0 {text}\r\n\r\n".encode(), b"")


class Relay:
    """`rewrite` gives the messages that the server gets in place of one from a client."""

    def __init__(self, port, rewrite):
        self.port, self.rewrite = port, rewrite
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"nats://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.accept, daemon=True).start()

    def close(self):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def accept(self):
        with suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                threading.Thread(target=self.serve, args=[client], daemon=True).start()

    def serve(self, client):
        with (suppress(OSError), client, client.makefile("rb") as lines,
              socket.create_connection(("127.0.0.1", self.port)) as server):
            threading.Thread(target=self.copy, args=[server, client], daemon=True).start()
            for line in lines:
                verb, *words = line.decode().split()
                if verb not in ("PUB", "HPUB"):
                    server.sendall(line)
                    continue
                content = lines.read(int(words.pop()) + 2)[:-2]
                split = int(words.pop()) if verb == "HPUB" else 0
                request = Request(words[0], "".join(words[1:]), content[:split], content[split:])
                server.sendall(b"".join(each.sent() for each in self.rewrite(request)))

    @staticmethod
    def copy(source, target):
        with suppress(OSError):
            while block := source.recv(1 << 16):
                target.sendall(block)
