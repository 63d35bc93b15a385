"""Errors that a user can act on: each names a place and a cause."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from gofro.core.i18n import Text, tr

MAX_PROBLEMS = 100


@dataclass(frozen=True)
class Problem:
    cause: Text | str
    place: tuple[Text | str, ...] = ()

    @property
    def where(self) -> str:
        return ", ".join(str(step) for step in self.place)

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}" if self.place else str(self.cause)


class UserError(Exception):
    """Something that is shown to the user as it is, never as a traceback."""

    def __init__(self, cause: Text | str | Iterable[Problem], *place: Text | str) -> None:
        super().__init__()
        self.problems = [Problem(cause, place)] if isinstance(cause, Text | str) else list(cause)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class InputError(UserError):
    """Bad input: exit status 2, HTTP 400."""


class RefusedError(UserError):
    """A well-formed request that the present state does not allow: HTTP 409."""


@contextmanager
def at(*place: Text | str) -> Iterator[None]:
    """Put `place` in front of the place of any input error raised inside."""
    try:
        yield
    except InputError as error:
        error.problems = [Problem(problem.cause, place + problem.place) for problem in error.problems]
        raise


class Problems:
    """Gathers input errors, so that a file's faults are reported together."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, cause: Text | str, *place: Text | str) -> None:
        self.found.append(Problem(cause, place))
        if len(self.found) >= MAX_PROBLEMS:
            raise InputError([*self.found, Problem(tr("Stopped after %(count)s errors.", count=MAX_PROBLEMS))])

    @contextmanager
    def at(self, *place: Text | str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                self.add(problem.cause, *place, *problem.place)

    def raise_if_any(self) -> None:
        if self.found:
            raise InputError(self.found)


def quoted(value: object, limit: int = 60) -> str:
    """A user's value, cut short and with no control characters, to stand in a message."""
    shown = "".join(char if char.isprintable() else " " for char in str(value)[: limit + 1])
    return f"«{shown[:limit]}…»" if len(shown) > limit else f"«{shown}»"
