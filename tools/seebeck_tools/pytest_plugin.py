"""The `seebeck_bench` fixture, which pytest finds wherever Seebeck is installed."""

import contextlib
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from seebeck_tools.simulator import Bench


@pytest.fixture
def seebeck_bench() -> "Iterator[Callable[..., Bench]]":
    """Takes Bench's arguments, and gives one that is in use until the next, or the test's end."""
    from seebeck_tools.simulator import Bench  # here, so that other projects' tests do not pay

    with contextlib.ExitStack() as in_use:

        def enter(*arguments: Any, **keywords: Any) -> Bench:
            in_use.close()
            return in_use.enter_context(Bench(*arguments, **keywords))

        yield enter
