"""Runs the firmware, and says after a capture what that took of the heap. Runs on the board."""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _held_bytes() -> int:
    gc.collect()
    return gc.mem_alloc()


def run() -> None:
    from seebeck.app import run as run_firmware
    from seebeck.instrument.capture.plan import Plan
    from seebeck.instrument.connections.serial import Serial

    plain_run = Plan.run

    def watched_run(self: Plan) -> "Any":
        before_bytes, during_bytes, steady_bytes = _held_bytes(), 0, 0
        from seebeck.instrument.capture.session import Session

        plain_add, plain_listen, plain_unread = Serial.add_line, Session._listen, Serial.unread_byte

        def watched_add(self: "Any", text: str) -> None:
            """The capture's first line."""
            nonlocal during_bytes
            plain_add(self, text)
            during_bytes = _held_bytes()
            Session._listen = first_listen  # type: ignore[method-assign]

        def first_listen(self: Session) -> None:
            """By now all is set up. Counting the heap skips a few periods."""
            nonlocal steady_bytes
            Session._listen = plain_listen  # type: ignore[method-assign]
            plain_listen(self)
            steady_bytes = gc.mem_alloc()

        def watched_unread(self: Serial) -> None:
            """The command that ends the capture has come."""
            allocated_bytes = gc.mem_alloc() - steady_bytes
            print("\nfigure", during_bytes - before_bytes, allocated_bytes, "bytes")
            plain_unread(self)

        Serial.add_line, Serial.unread_byte = watched_add, watched_unread  # type: ignore[method-assign]
        return plain_run(self)

    Plan.run = watched_run  # type: ignore[method-assign]
    run_firmware()
