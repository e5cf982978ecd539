"""The dashboard's socket, and the addresses at which people reach it."""

import errno
import ipaddress
import socket

import psutil

from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number

_PORTS = Range(0, 65535)
# Adapters of containers, virtual machines and tunnels, which a room is unlikely to reach.
_VIRTUAL = ("br-", "bridge", "docker", "tailscale", "tap", "tun", "utun", "vbox", "veth", "vir", "vm", "wg")


def listen(host: str, port: object) -> socket.socket:
    """Claim a port, or say why that cannot be done. Port 0 is any free one."""
    number = int(to_number(port, _PORTS, "--port"))
    not_here = f"{quoted(host)} is not an address of this machine. Use 127.0.0.1, or 0.0.0.0 for a room."
    try:
        found = socket.getaddrinfo(host.strip("[]"), number, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        raise InputError(not_here, "--host") from None
    family, _, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    both_families = address[0] == "::" and socket.has_dualstack_ipv6()
    try:
        return socket.create_server(address, family=family, dualstack_ipv6=both_families)
    except OSError as error:
        other = f"--port {number + 1 if 1024 <= number < _PORTS.high else 8050}"
        if error.errno == errno.EADDRINUSE:
            problem = f"port {number} is in use, perhaps by another SecRelay. Stop that, or try {other}."
            raise InputError(problem) from None
        if error.errno == errno.EACCES:
            raise InputError(f"this user may not listen on port {number}. Try {other}.") from None
        raise InputError(not_here, "--host") from None


def own_address(host: str, port: int) -> str:
    """Where a browser on this machine finds a server bound to this numeric host."""
    return _url("127.0.0.1" if ipaddress.ip_address(host).is_unspecified else host, port)


def room_addresses(host: str, port: int) -> list[str]:
    """Where other machines find it, the likeliest first. Empty if they cannot."""
    bound = ipaddress.ip_address(host)
    if not bound.is_unspecified:
        return [] if bound.is_loopback else [_url(host, port)]
    down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
    adapters = [
        (name.lower().startswith(_VIRTUAL), ipaddress.ip_address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and name not in down
    ]
    adapters.sort(key=lambda adapter: (adapter[0], adapter[1].is_link_local))
    return [_url(str(address), port) for _, address in adapters if not address.is_loopback]


def _url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
