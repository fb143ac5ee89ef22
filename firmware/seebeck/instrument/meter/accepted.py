"""Commands for a front panel, relays and a voltmeter that this instrument does not have."""

from seebeck import __version__
from seebeck.compat import const
from seebeck.instrument.errors import CommandError
from seebeck.instrument.meter import meter_of
from seebeck.instrument.quantities import COUNT
from seebeck.instrument.syntax import keyword_among

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request

_SWITCH_ANSWERS = {"ON": "1", "OFF": "0"}


class Accepted:
    """Changes nothing. Its query gives back what was last sent, for any channel.

    With `only`, any other value would change a measurement, and is refused.
    """

    def __init__(self, default: str = "", only: "tuple[str, ...]" = ()) -> None:
        self._default = default
        self.only = only

    def __call__(self, request: "Request") -> str | None:
        accepted = meter_of(request).accepted
        if request.is_query:
            count = len(request.channels) if request.has_channel_list else 1
            return ",".join([accepted.get(self, self._default)] * count)
        if self.only:
            keyword_among(request.take(1, 1)[0], self.only)
        elif self._default:
            text = request.take(1, 1)[0]
            accepted[self] = _SWITCH_ANSWERS.get(text.upper(), text)
        return None


def card_type(request: "Request") -> str:
    """What is in a slot: this board in 100, and nothing elsewhere. Example: SYST:CTYP? 100"""
    slot = COUNT.parse(request.take(1, 1)[0], 100, 300)
    if slot % 100:
        raise CommandError(-224, "use 100 or 200 or 300")
    card = (request.instrument.board_name, __version__) if slot == 100 else ("0", "0")
    return "Seebeck,%s,0,%s" % card
