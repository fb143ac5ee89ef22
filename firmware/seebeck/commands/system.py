"""IEEE 488.2's common commands, the error queue, and facts about the board."""

from seebeck import __version__
from seebeck.commands.values import answer, parse
from seebeck.compat import const
from seebeck.reading import NO_DEVICE, TIMEOUT
from seebeck.transient import borrow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.commands.interpreter import Request

_ERRORS = {
    0: "No error",
    -101: "Invalid character",
    -104: "Data type error",
    -108: "Parameter not allowed",
    -109: "Missing parameter",
    -113: "Undefined header",
    -123: "Exponent too large",
    -131: "Invalid suffix",
    -151: "Invalid string data",
    -171: "Invalid expression",
    -221: "Settings conflict",
    -222: "Data out of range",
    -223: "Too much data",
    -224: "Illegal parameter value",
    -250: "Mass storage error",
    -256: "File name not found",
    -300: "Device-specific error",
    -313: "Calibration memory lost",
    -315: "Configuration memory lost",
    -350: "Queue overflow",
    -363: "Input buffer overrun",
}
_ERROR_AVAILABLE = const(4)
_EVENT_SUMMARY = const(32)
_SERVICE_REQUEST = const(64)


def in_words(code: int, detail: str) -> str:
    return "# %s: %s." % (_ERRORS[code], detail)


def fact(request: "Request") -> str | None:
    """The answer that the table itself holds, if any."""
    request.take(0, 0)
    return request.spec[0] if request.spec else None


def identify(request: "Request") -> str:
    from machine import unique_id

    request.take(0, 0)
    return "Seebeck,%s,%s,%s" % (request.instrument.board_name, unique_id().hex(), __version__)


def about(request: "Request") -> str:
    request.take(0, 0)
    instrument, what = request.instrument, request.spec[0]
    if what == "profile":
        import json

        return json.dumps(borrow("board").load_profile())
    if what == "reset":
        return instrument.reset_cause.upper()
    statuses = [channel.reading.status for channel in instrument.channels]
    counts = {
        "channels": len(statuses),
        "dropped": instrument.port.dropped_lines,
        "errors": len(instrument.errors),
        "failing": statuses.count(NO_DEVICE) + statuses.count(TIMEOUT),
    }
    return str(counts[what])


def next_error(request: "Request") -> str:
    request.take(0, 0)
    errors = request.instrument.errors
    code, detail = errors.pop(0) if errors else (0, "")
    # Clients split the answer at commas, and decode it as ASCII.
    detail = "".join(" " if sign in ',"' or sign > "~" else sign for sign in detail)
    return '%+d,"%s%s"' % (code, _ERRORS[code], detail and ";" + detail)


def clear_status(request: "Request") -> None:
    request.take(0, 0)
    request.instrument.errors.clear()
    request.instrument.event_bits = 0


def operation_complete(request: "Request") -> str | None:
    """Each command finishes before the next begins, so this is always so."""
    request.take(0, 0)
    request.instrument.event_bits |= not request.is_query
    return "1" if request.is_query else None


def event_status(request: "Request") -> str:
    request.take(0, 0)
    bits, request.instrument.event_bits = request.instrument.event_bits, 0
    return str(bits)


def enable_mask(request: "Request") -> str | None:
    masks, name = request.interpreter.enable_masks, request.spec[0]
    if request.is_query:
        request.take(0, 0)
        return answer(masks[name], "count", "")
    masks[name] = parse(request.take(1, 1)[0], ["count", "0", "255"], "")
    return None


def status_byte(request: "Request") -> str:
    request.take(0, 0)
    instrument, masks = request.instrument, request.interpreter.enable_masks
    bits = _ERROR_AVAILABLE if instrument.errors else 0
    bits |= _EVENT_SUMMARY if instrument.event_bits & masks["event"] else 0
    return str(bits | (_SERVICE_REQUEST if bits & masks["service"] else 0))
