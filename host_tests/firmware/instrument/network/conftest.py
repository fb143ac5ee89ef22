import pytest

from support.emulated import needs_unix_port
from support.networked import PASSWORD, Networked


@pytest.fixture
def board():
    """Two type K probes at 300 °C, Kiln and Flue, with a log and SCPI."""
    with Networked(secrets={"scpi_password": PASSWORD}) as networked:
        yield networked.start()


@pytest.fixture(params=["cpython", pytest.param("linked", marks=needs_unix_port)])
def runtime(request):
    return request.param
