"""HTTP by hand, for requests that no well-behaved client would send."""

import socket
from contextlib import suppress

from tests.support.shop import TRANSACT


def post_of(body, close=False):
    head = f"POST {TRANSACT} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n"
    return (head + "Connection: close\r\n" * close + "\r\n").encode() + body


def connect(port, sent=b""):
    client = socket.create_connection(("127.0.0.1", port), timeout=60)
    client.sendall(sent)
    return client


def read_to_end(client):
    received = b""
    with suppress(ConnectionResetError):
        while chunk := client.recv(65536):
            received += chunk
    return received
