"""Asks a person at the terminal."""

import select
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress

from minga.flows.language import say
from minga.ingest.importing import Questions
from minga.translation import as_message, message


def terminal_questions() -> Questions:
    """Give what asks at the terminal, or with no terminal what answers nothing."""
    return TerminalQuestions() if sys.stdin and sys.stdin.isatty() else Questions()


class TerminalQuestions(Questions):
    """Asks on standard error, and reads standard input. An empty line leaves a question open."""

    def choose(self, question: str, options: Sequence[str], default: int | None) -> int | None:
        """List the options by number, until one is chosen or the default is taken."""
        say("\n" + question, file=sys.stderr)
        for number, option in enumerate(options, 1):
            say(f"  {number}. " + option, file=sys.stderr)
        numbers = [str(number) for number in range(1, len(options) + 1)]
        while answer := _read("> " if default is None else f"[{default + 1}] > "):
            if answer in numbers:
                return numbers.index(answer)
            say(message("Write a number from 1 to {n}.", n=len(options)), file=sys.stderr)
        return default

    def ask(self, question: str, check: Callable[[str], object] = str) -> str | None:
        """Ask until the answer passes its check, or is empty."""
        say("\n" + question, file=sys.stderr)
        while answer := _read("> "):
            try:
                check(answer)
            except ValueError as error:
                say(as_message(error), file=sys.stderr)
            else:
                return answer
        return None


def _read(prompt: str) -> str:
    """Read a line. Another thread receives Ctrl-C, so the wait wakes often to notice it."""
    sys.stderr.write(prompt)
    sys.stderr.flush()
    with suppress(OSError):  # Windows cannot wait so, and needs no such help.
        while not select.select([sys.stdin], [], [], 0.1)[0]:
            pass
    return sys.stdin.readline().strip()
