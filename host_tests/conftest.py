import pytest

from support.harness import Thermometer


@pytest.fixture
def meter():
    """Two type K probes at 300 °C, with the first readings taken and the stream stopped."""
    with Thermometer("pico-ads1220") as thermometer:
        thermometer.run(1500)
        thermometer.tell("*CLS")
        yield thermometer


def pytest_collection_modifyitems(items):
    """The emulator's tests take minutes, so they start first."""
    items.sort(key=lambda item: item.path.parent.name != "emulator")
