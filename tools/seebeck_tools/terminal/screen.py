"""Writes to the terminal from a thread, so that a paused terminal holds up nothing else.

Ctrl-S pauses one, as does selecting text on Windows. A pipe that is not being read is the same.
"""

import queue
import threading
from collections.abc import Callable
from functools import partial
from typing import Self

import click

Write = Callable[[], object]
MOST_WAITING = 1000


class Screen:
    """Writes are made in order. One that fails, as on a closed pipe, fails the next call."""

    def __init__(self) -> None:
        self._waiting = queue.Queue[Write | None]()
        self._latest_picture: Write = lambda: None
        self._is_picture_waiting = False
        self._dropped = 0
        self._failure: Exception | None = None
        threading.Thread(target=self._work, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._report_dropped()
        self._waiting.put(None)
        self.catch_up()

    def show(self, write: Write) -> None:
        """It is dropped, and counted, if MOST_WAITING are waiting already."""
        self._raise_any_failure()
        if self._waiting.qsize() >= MOST_WAITING:
            self._dropped += 1
        else:
            self._report_dropped()
            self._waiting.put(write)

    def redraw(self, picture: Write) -> None:
        """It takes the place of any picture that has not been drawn yet."""
        self._raise_any_failure()
        self._latest_picture = picture
        if not self._is_picture_waiting:
            self._is_picture_waiting = True
            self._waiting.put(self._draw_latest_picture)

    def catch_up(self) -> None:
        self._waiting.join()
        self._raise_any_failure()

    def _draw_latest_picture(self) -> None:
        self._is_picture_waiting = False
        self._latest_picture()

    def _report_dropped(self) -> None:
        if self._dropped:
            words = f"The output was held up, so {self._dropped} updates were not shown."
            self._waiting.put(partial(click.echo, words, err=True))
            self._dropped = 0

    def _raise_any_failure(self) -> None:
        if failure := self._failure:
            self._failure = None
            raise failure

    def _work(self) -> None:
        for write in iter(self._waiting.get, None):
            try:
                write()
            except Exception as error:  # noqa: BLE001 - the main thread raises it
                self._failure = error
            self._waiting.task_done()
        self._waiting.task_done()
