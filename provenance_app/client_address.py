"""Where a request comes from, for the limits on logins and queries."""

from contextlib import suppress
from ipaddress import IPv6Address, ip_address, ip_network

from django.conf import settings
from django.http import HttpRequest


def client_address(request: HttpRequest) -> str | None:
    # Only the last entry is our proxy's own word. The client can write the others.
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2] if settings.TRUSTS_FORWARDED_FOR else ""
    for text in (forwarded.strip(), request.META.get("REMOTE_ADDR", "")):
        with suppress(ValueError):
            address = ip_address(text)
            if isinstance(address, IPv6Address):  # One subscriber has a whole /64.
                return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False).network_address)
            return str(address)
    return None
