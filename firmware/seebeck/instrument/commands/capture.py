"""The commands behind `seebeck capture`."""

from seebeck.compat import collect_garbage, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.capture.plan import Plan
    from seebeck.instrument.commands.interpreter import Request, Steps


def start(request: "Request") -> "Steps":
    """Sends one channel to `seebeck capture`, and pauses the others. Example: CAPT 500,(@1)"""
    return _plan(request).run()


def check(request: "Request") -> None:
    """Fails unless the channel can be captured at that rate. Example: CAPT:CHEC 500,(@1)"""
    _plan(request)


def _plan(request: "Request") -> "Plan":
    collect_garbage()  # or the modules would settle among the litter, and split the free heap
    from seebeck.instrument.capture.plan import Plan

    return Plan(request)
