"""Pays over a bare socket, as PHP's fsockopen does, and prints the reply. It half-closes first."""

import socket
import sys

form = sys.argv[1]
# Some runtimes ask for an address in this way, which fails where 127.0.0.1 is the only one.
[(*_, address)] = socket.getaddrinfo(
    "secure.authorize.net", 80, socket.AF_INET, socket.SOCK_STREAM, flags=socket.AI_ADDRCONFIG
)
with socket.create_connection(address, timeout=30) as connection:
    head = f"POST /gateway/transact.dll HTTP/1.0\r\nContent-Length: {len(form)}\r\n\r\n"
    connection.sendall((head + form).encode())
    connection.shutdown(socket.SHUT_WR)
    print(connection.makefile().read().partition("\n\n")[2])
