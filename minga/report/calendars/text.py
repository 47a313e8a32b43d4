"""Users' text in a calendar."""

import re

from icalendar import vText


class Text(vText):
    r"""vText would turn a name's `\N` into a line break, and let control characters through."""

    def to_ical(self) -> bytes:
        escaped = re.sub(r"[\\;,]", r"\\\g<0>", str(self))
        one_line = re.sub(r"\r\n?|\n", r"\\n", escaped)
        return re.sub(r"[\x00-\x1f\x7f]", " ", one_line).encode()
