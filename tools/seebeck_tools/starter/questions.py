"""Gets each answer from its option, from the person, or from its default."""

import sys
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

import click

from seebeck_tools.errors import UserError

T = TypeVar("T")
_LONGEST_ANSWER = 200


class _AnswersEnded(UserError):
    """Standard input has no more lines."""


class Questions:
    """An answer's key is the name of its option."""

    def __init__(self, options: Mapping[str, str | None], may_ask: bool) -> None:
        self._unused = {key: value for key, value in options.items() if value is not None}
        self._may_ask = may_ask

    def is_given(self, key: str) -> bool:
        return key in self._unused

    def given(self, keys: Iterable[str]) -> list[str]:
        """Those of the options that are yet to be used."""
        return [self._unused[key] for key in keys if key in self._unused]

    def ask(
        self,
        key: str,
        question: str,
        parse: Callable[[str], T],
        default: object = None,
        advice: str = "",
    ) -> T:
        """`parse` raises UserError for an answer that will not do."""
        option = _option(key)
        usual = None if default is None else str(default)
        if self.is_given(key) or not self._may_ask:
            answer = self._unused.pop(key, usual)
            if answer is None:
                raise UserError(f"Give {option}. {advice}")
            try:
                return parse(answer.strip())
            except UserError as error:
                raise UserError(f"{option}: {error}") from error
        if advice:
            click.echo(f"\n{advice}", err=True)
        while True:
            answer = _typed(f"{question} [{usual}]" if usual else question, option) or usual
            try:
                if answer:
                    return parse(answer)
            except UserError as error:
                click.echo(error, err=True)

    def ask_extra(
        self, key: str, question: str, parse: Callable[[str], T], default: object, advice: str
    ) -> T:
        """For a last question, before which a script's piped answers may end."""
        try:
            return self.ask(key, question, parse, default, advice)
        except _AnswersEnded:
            if sys.stdin.isatty():
                raise
            return parse(str(default))

    def refuse_unused(self, why: str) -> None:
        """Only a warning after questions, whose answers would be lost."""
        words = f"{why} {' or '.join(map(_option, self._unused))}."
        if self._unused and not self._may_ask:
            raise UserError(f"{words} Leave that out.")
        if self._unused:
            click.echo(f"Warning: {words}", err=True)


def _option(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _typed(prompt: str, option: str) -> str:
    click.echo(f"{prompt}: ", nl=False, err=True)
    line = sys.stdin.buffer.readline(_LONGEST_ANSWER)
    if not line or not sys.stdin.isatty():
        click.echo(err=True)
    if not line:
        raise _AnswersEnded(f"The answers ended early, so nothing was written. Give {option}.")
    if len(line) == _LONGEST_ANSWER:
        raise UserError(f"An answer must be under {_LONGEST_ANSWER} bytes. Nothing was written.")
    return line.decode(sys.stdin.encoding, "replace").lstrip("\ufeff").strip()
