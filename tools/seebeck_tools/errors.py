"""The one exception that the command line reports without a traceback."""

from collections.abc import Iterable


class UserError(Exception):
    """A failure that the user can mend. The message names the cause and the mend."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """The mend for a word that is not among the choices."""
    from difflib import get_close_matches

    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    listing = ", ".join(by_lower_case.values()) or "none"
    guess = f"Did you mean {by_lower_case[nearest[0]]}? " if nearest else ""
    return f"{guess}Choices: {listing}."
