"""How an import asks about what it cannot tell."""

from collections.abc import Callable, Sequence

from minga.translation import message


class Questions:
    """Takes every default without asking, for runs with no terminal. A subclass asks a person."""

    def choose(self, question: str, options: Sequence[str], default: int | None) -> int | None:
        """Give the place of the option chosen. With no answer, that is the default."""
        return default

    def ask(self, question: str, check: Callable[[str], object] = str) -> str | None:
        """Give a typed answer, if any. `check` raises ValueError for one that will not do."""
        return None

    def confirm(self, question: str) -> bool:
        """Ask for a yes or a no. With no answer, it is no."""
        return self.choose(question, [message("yes"), message("no")], 1) == 0
