"""What a command from the network may do, with and without the password."""

from seebeck.compat import const, time
from seebeck.instrument.errors import CommandError
from seebeck.instrument.syntax import is_keyword, unquoted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Rows
    from seebeck.instrument.network.secrets import Secrets

_PROTECTED = const(-203)
_WAIT_MS = const(5000)
# Headers begin as the tables spell them. These stop sampling, or touch files other than the log.
_USB_ONLY = "CAPTure NETWork:SECRet NETWork:JOIN SYSTem:BOARd"
# Besides queries, only these need no password. Each changes nothing but its own conversation.
_HARMLESS = (
    "HELP STATus CONFigure INITiate ABORt STReam TRIGger FORMat DISPlay ROUTe:SCAN ROUTe:MONitor "
    "[SENSe:]FUNCtion SYSTem:PASSword SYSTem:REMote SYSTem:RWLock SYSTem:LOCal "
    "*CLS *ESE *SRE *OPC *WAI *TRG CHAN FILT READ"
)
_WRITES_THE_LOG = "LOG:SEGMents"
_TAKE_A_TYPE = "CONFigure:TEMPerature MEASure:TEMPerature"


class Lock:
    """The board has one, so that more connections bring no more guesses."""

    def __init__(self, secrets: "Secrets") -> None:
        self._secrets = secrets
        self._failed_ticks_ms: int | None = None

    def rows(self) -> "Rows":
        return (
            ("SYSTem:PASSword[:CENable] text", self.enable),
            ("SYSTem:PASSword:CDISable [text]", self.disable),
            ("SYSTem:PASSword[:CENable]:STATe?", self.state),
        )

    def enable(self, request: "Request") -> None:
        """Lets this connection change settings. Example: SYST:PASS "stoneware" """
        guess, password = unquoted(request.take(1, 1)[0]), self._secrets.get("scpi_password")
        protection, failed = request.connection.protection, self._failed_ticks_ms
        if not protection:
            return
        if not password:
            raise CommandError(_PROTECTED, "no password is set. Run `seebeck wifi`")
        if failed is not None and 0 <= time.ticks_diff(time.ticks_ms(), failed) < _WAIT_MS:
            raise CommandError(_PROTECTED, "wait 5 s after a wrong password")
        protection.is_open = guess == password
        if not protection.is_open:
            self._failed_ticks_ms = time.ticks_ms()
            raise CommandError(_PROTECTED, "that is not the password")

    def disable(self, request: "Request") -> None:
        """Stops this connection from changing settings. Example: SYST:PASS:CDIS"""
        if protection := request.connection.protection:
            protection.is_open = False

    def state(self, request: "Request") -> str:
        """Whether this connection may change settings. Example: SYST:PASS:STAT?"""
        protection = request.connection.protection
        return "0" if protection and not protection.is_open else "1"


class Protection:
    """One connection's. A new command is refused until it is listed above."""

    def __init__(self) -> None:
        self.is_open = False

    def check(self, header: str, request: "Request") -> None:
        if _begins_with_any(header, _USB_ONLY):
            raise CommandError(_PROTECTED, "that works only over USB")
        if not (self.is_open or _is_harmless(header, request)):
            raise CommandError(_PROTECTED, "send SYST:PASS and the password first. Or use USB")


def _is_harmless(header: str, request: "Request") -> bool:
    if _begins_with_any(header, _TAKE_A_TYPE) and len(request.parameters) > 1:
        word = request.parameters[1].upper()
        types = [channel.settings.type.upper() for channel in request.channels]
        return is_keyword(word, "DEFault") or all(each == word for each in types)
    if request.is_query:
        return not header.startswith(_WRITES_THE_LOG)
    return _begins_with_any(header, _HARMLESS)


def _begins_with_any(header: str, beginnings: str) -> bool:
    return any(header.startswith(each) for each in beginnings.split())
