"""IEEE 488.2's common commands, the error queue, and facts about the board."""

import seebeck.instrument.files as files
from seebeck import __version__
from seebeck.compat import const
from seebeck.instrument.errors import NAMES, OPERATION_COMPLETE, CommandError
from seebeck.instrument.quantities import COUNT
from seebeck.reading import NO_DEVICE, TIMEOUT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request

_ERROR_AVAILABLE = const(4)
_EVENT_SUMMARY = const(32)
_SERVICE_REQUEST = const(64)


def identify(request: "Request") -> str:
    """Maker, profile, serial number and version. Example: *IDN?"""
    instrument = request.instrument
    fields = ("Seebeck", instrument.board_name, instrument.port.serial_number(), __version__)
    return ",".join(fields)


def version(request: "Request") -> str:
    """The version of SCPI. Example: SYST:VERS?"""
    return "1999.0"


def options(request: "Request") -> str:
    """Options: none. Example: *OPT?"""
    return "0"


def profile(request: "Request") -> str:
    """The board's profile, as JSON. Example: SYST:BOAR?"""
    try:
        return files.read(files.PROFILE_PATH).decode().strip()
    except OSError:
        raise CommandError(-250, "the board file cannot be read. Run `seebeck flash` again")


def channel_count(request: "Request") -> str:
    """How many channels there are. Example: SYST:CHAN?"""
    return str(len(request.instrument.channels))


def reset_cause(request: "Request") -> str:
    """POWER, RESET or WATCHDOG. Example: SYST:RES:CAUS?"""
    return request.instrument.reset_cause.upper()


def dropped_lines(request: "Request") -> str:
    """Lines dropped because nobody was reading the port. Example: STR:DROP?"""
    return str(request.connection.transport.dropped_lines)


def self_test(request: "Request") -> str:
    """How many channels have a chip that does not answer. Example: *TST?"""
    statuses = [channel.reading.status for channel in request.instrument.channels]
    return str(statuses.count(NO_DEVICE) + statuses.count(TIMEOUT))


def next_error(request: "Request") -> str:
    """Takes the oldest error from the queue. Example: SYST:ERR?"""
    waiting = request.connection.errors.waiting
    code, detail = waiting.pop(0) if waiting else (0, "")
    # Clients split the answer at commas, and decode it as ASCII.
    if len(detail.encode()) > len(detail):
        detail = "".join([sign if sign <= "~" else " " for sign in detail])
    detail = detail.replace(",", " ").replace('"', " ")
    return '%+d,"%s%s"' % (code, NAMES[code], detail and ";" + detail)


def error_count(request: "Request") -> str:
    """How many errors are queued. Example: SYST:ERR:COUN?"""
    return str(len(request.connection.errors.waiting))


def clear_status(request: "Request") -> None:
    """Empties the error queue and the event register. Example: *CLS"""
    errors = request.connection.errors
    errors.waiting.clear()
    errors.event_bits = 0


def operation_complete(request: "Request") -> str | None:
    """Operation complete. Example: *OPC?"""
    if request.is_query:  # each command finishes before the next begins
        return "1"
    request.connection.errors.event_bits |= OPERATION_COMPLETE
    return None


def wait(request: "Request") -> None:
    """Does nothing: commands already run in turn. Example: *WAI"""


def status_byte(request: "Request") -> str:
    """The status byte. Example: *STB?"""
    errors = request.connection.errors
    bits = _ERROR_AVAILABLE if errors.waiting else 0
    bits |= _EVENT_SUMMARY if errors.event_bits & errors.event_mask else 0
    return str(bits | (_SERVICE_REQUEST if bits & errors.service_mask else 0))


def event_status(request: "Request") -> str:
    """Takes the event register. Example: *ESR?"""
    errors = request.connection.errors
    bits, errors.event_bits = errors.event_bits, 0
    return str(bits)


def event_mask(request: "Request") -> str | None:
    """The events that show in the status byte. Example: *ESE 32"""
    if request.is_query:
        return str(request.connection.errors.event_mask)
    request.connection.errors.event_mask = COUNT.parse(request.take(1, 1)[0], 0, 255)
    return None


def service_mask(request: "Request") -> str | None:
    """The status bits that set its summary bit. Example: *SRE 4"""
    if request.is_query:
        return str(request.connection.errors.service_mask)
    request.connection.errors.service_mask = COUNT.parse(request.take(1, 1)[0], 0, 255)
    return None
