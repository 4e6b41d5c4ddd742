"""The server's side of a SOCKS5 handshake (RFC 1928). The rules are in `proxy`."""

import asyncio
import socket
from enum import IntEnum
from ipaddress import ip_address

VERSION = b"\x05"
_NO_AUTHENTICATION, _NO_ACCEPTABLE_METHOD = b"\x00", b"\xff"
_CONNECT = 1
_IPV4, _DOMAIN_NAME, _IPV6 = 1, 3, 4
_ADDRESS_BYTES = {_IPV4: 4, _IPV6: 16}


class Status(IntEnum):
    SUCCEEDED = 0
    NOT_ALLOWED = 2
    COMMAND_NOT_SUPPORTED = 7
    ADDRESS_TYPE_NOT_SUPPORTED = 8


class SocksError(Exception):
    """A handshake that cannot go on. The message says why, and `answer` is for the client."""

    def __init__(self, why: str, answer: bytes) -> None:
        super().__init__(why)
        self.answer = answer


def reply(status: Status) -> bytes:
    """Build the reply to a request. Its address and port are zero, since nothing is bound."""
    return VERSION + bytes([status, 0, _IPV4]) + bytes(6)


async def read_target(client: socket.socket) -> tuple[str, int]:
    """Read the host name and port that a client asks for, once its first byte has been read.

    Raises `SocksError`, or `OSError` if the client has gone.
    """
    if _NO_AUTHENTICATION not in await _read_counted(client):
        why = "it insists on authentication, and the proxy has none"
        raise SocksError(why, VERSION + _NO_ACCEPTABLE_METHOD)
    await asyncio.get_running_loop().sock_sendall(client, VERSION + _NO_AUTHENTICATION)
    _version, command, _reserved, kind = await _read(client, 4)
    if kind == _DOMAIN_NAME:
        host = await _read_counted(client)
    elif kind in _ADDRESS_BYTES:
        host = await _read(client, _ADDRESS_BYTES[kind])
    else:
        raise SocksError("it is not valid SOCKS5", reply(Status.ADDRESS_TYPE_NOT_SUPPORTED))
    port = int.from_bytes(await _read(client, 2))
    if command != _CONNECT:
        raise SocksError("its SOCKS5 command is not CONNECT", reply(Status.COMMAND_NOT_SUPPORTED))
    if kind != _DOMAIN_NAME:
        why = f"it asked for {ip_address(host)}, and not for a name. Use socks5h://, or no_proxy"
        raise SocksError(why, reply(Status.ADDRESS_TYPE_NOT_SUPPORTED))
    return host.decode("latin-1"), port


async def _read_counted(client: socket.socket) -> bytes:
    """Read a field whose first byte is its length."""
    [length] = await _read(client, 1)
    return await _read(client, length)


async def _read(client: socket.socket, count: int) -> bytes:
    """Read exactly so many bytes. What follows belongs to the tunnel, and stays in the socket."""
    received = b""
    while missing := count - len(received):
        if not (chunk := await asyncio.get_running_loop().sock_recv(client, missing)):
            raise ConnectionResetError
        received += chunk
    return received
