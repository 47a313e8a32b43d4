"""Minga's words and figures in each language.

Phrases are written in English where they are used, and es.po translates them. After you add,
change or remove one, run `make phrases`, and fill in the empty `msgstr` lines that it names. It
also settles a merge conflict in es.po. Nothing is compiled.

Code that knows the language, as the reports do, calls a `Translator`. All other code writes what
people will read (errors, warnings, notes, logs and printed lines) with `message`:

    Problem(file, message("read as {spelling}.", spelling=spelling))
    log.info(message("Read {n} doctors", n=len(doctors)))
    plural(len(boxes), "{n} box is closed: {names}.", "{n} boxes are closed: {names}.",
           names=listing(boxes))

A `Message` is a `str` that holds the English text, so files for machines stay English. It also
remembers its phrase and values, and `Translator.render` says it in another language at the last
moment. No stage but the report depends on the language. Commands print with `say`, from
flows/language.py.

- The phrase is a literal, and a whole sentence where possible. Never pass an f-string.
- A value is a number, a user's text, another message, an exception or a `Problem`.
- `{n:,}`, `{n:.1f}`, `{n:number}`, `{n:share}` and `{n:gap}` take the language's punctuation.
- `+`, `join`, `listing` and `day_name` keep a message translatable. An f-string, `str`, `str.join`
  and other methods of `str` give plain English. Plain text is never translated.
"""

from minga.translation.catalogue import phrase
from minga.translation.figures import gap, number, share
from minga.translation.libraries import system_message, validation_message
from minga.translation.messages import (
    DAY_NAMES,
    Message,
    as_message,
    day_name,
    join,
    listing,
    message,
    plural,
    split_lines,
)
from minga.translation.storage import restore_messages, store_messages
from minga.translation.translator import ENGLISH, Described, Translatable, Translator
