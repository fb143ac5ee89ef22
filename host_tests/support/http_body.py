"""A response's body, as Python's own HTTP client reads it."""

import http.client
import io
from types import SimpleNamespace


def body_of(response_bytes):
    """Raises IncompleteRead if it can tell that the body was cut."""
    response = http.client.HTTPResponse(
        SimpleNamespace(makefile=lambda _: io.BytesIO(response_bytes))
    )
    response.begin()
    return response.read()
