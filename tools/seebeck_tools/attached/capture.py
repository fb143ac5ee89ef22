"""Starts a capture on a board, and keeps it going."""

import time
from collections.abc import Iterator

from seebeck_tools.attached.capture_lines import END, Decoder, Sample
from seebeck_tools.attached.link import Disconnected, Link
from seebeck_tools.errors import UserError

_UNDEFINED_HEADER = -113
_SILENCE_S = 5
_KEEP_ALIVE_S = 0.5  # of the board's time, which on an emulator is not ours


class Capture:
    """Checks that the board can make it. Whatever is next sent on the link ends it."""

    def __init__(self, link: Link, channel: int, rate: int | None) -> None:
        self._link = link
        self._patience_s = _SILENCE_S + link.extra_patience_s
        if channel not in link.channels:
            raise UserError(f"There is no channel {channel}. Choose 1 to {len(link.channels)}.")
        self._parameters = f"(@{channel})" if rate is None else f"{rate},(@{channel})"
        link.send(f"CAPT:CHEC {self._parameters}")
        if error := link.next_error():
            if error[0] == _UNDEFINED_HEADER:
                raise UserError("The board's firmware is too old to capture. Run `seebeck flash`.")
            reason = error[1].partition(": ")[2]
            raise UserError(f"{reason[:1].upper()}{reason[1:]}.")
        self.channel = channel
        self.name, self.type, self.unit = (
            link.fields(query, [channel])[0]
            for query in ("ROUT:CHAN:LAB?", "TEMP:TRAN:TC:TYPE?", "UNIT:TEMP?")
        )

    def start(self) -> Decoder:
        self._link.send(f"CAPT {self._parameters}")
        deadline_s = time.monotonic() + self._patience_s
        while (line := self._link.receive(deadline_s - time.monotonic())) is not None:
            if decoder := Decoder.from_header(line):
                return decoder
        raise self._link.lost()

    def batches(self, decoder: Decoder) -> Iterator[list[Sample]]:
        """Until the board is lost or gives up, which raises Disconnected."""
        link, kept_alive_s = self._link, -_KEEP_ALIVE_S
        deadline_s = time.monotonic() + self._patience_s
        # The second try is for a computer that has slept through the first.
        while (line := link.receive(deadline_s - time.monotonic()) or link.receive(1)) is not None:
            if line == END:
                raise Disconnected(
                    "The board ended the capture, as this computer stopped reading for 5 s. "
                    "Keep it awake, and write to a local disk."
                )
            if samples := list(decoder.samples(line)):
                yield samples
                deadline_s = time.monotonic() + self._patience_s
            elif time.monotonic() > deadline_s:  # a board that has reset sends other lines
                break
            if decoder.next_time_s - kept_alive_s >= _KEEP_ALIVE_S:
                kept_alive_s = decoder.next_time_s
                link.send("")
        raise link.lost()
