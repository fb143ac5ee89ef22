"""Commands that save settings and calibration, list them, and go back to them."""

import seebeck.instrument.files as files
from seebeck.compat import const
from seebeck.instrument.errors import CommandError
from seebeck.instrument.restoring import commands_for
from seebeck.instrument.syntax import keyword_among, quoted_list

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Steps
    from seebeck.instrument.store import Store


def save(request: "Request") -> None:
    """Keeps settings and calibration over a restart. Example: SYST:SAVE"""
    _save(request, _has_parameter(request, "FORCe"))


def save_in_place_0(request: "Request") -> None:
    """The same as SYSTem:SAVE. Example: *SAV 0"""
    _has_parameter(request, "0")
    _save(request, False)


def recall(request: "Request") -> "Steps":
    """Goes back to the saved settings and calibration. Example: *RCL 0"""
    _has_parameter(request, "0")
    if not files.exists(files.SETTINGS_PATH):
        raise CommandError(-256, "nothing has been saved")
    return _store_of(request).recall(request.connection)


def export(request: "Request") -> str:
    """The commands that a save would write. Example: SYST:SETT?"""
    return quoted_list(commands_for(request.instrument))


def _has_parameter(request: "Request", only_choice: str) -> bool:
    return any(keyword_among(word, (only_choice,)) for word in request.take(0, 1))


def _store_of(request: "Request") -> "Store":
    if request.instrument.store.recalling_for:  # so this command comes from the saved file
        raise CommandError(-221, "it is no setting")
    return request.instrument.store


def _save(request: "Request", is_forced: bool) -> None:
    store = _store_of(request)
    if store.must_keep_file and not is_forced:
        raise CommandError(-221, "the saved file did not load. SYST:SAVE FORCE sets it aside")
    try:
        store.save()
    except OSError as error:
        raise CommandError(-250, "nothing was saved (%s). Free some flash" % error)
    request.connection.confirm("Saved.")
