"""Users' text in a calendar."""

import re

from icalendar import vText


class Text(vText):
    r"""A calendar's text that keeps what the user wrote.

    vText would turn a name's `\N` into a line break, and let control characters through.
    """

    def to_ical(self) -> bytes:
        """Escape the text as RFC 5545 asks, with spaces for control characters."""
        escaped = re.sub(r"[\\;,]", r"\\\g<0>", str(self))
        one_line = re.sub(r"\r\n?|\n", r"\\n", escaped)
        return re.sub(r"[\x00-\x1f\x7f]", " ", one_line).encode()
