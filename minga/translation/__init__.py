"""Minga's words and figures in each language.

Phrases are written in English where they are used, and es.po translates them. To add one, pass it
to a `Translator` or mark it with `phrase`, and add its entry to es.po. Nothing is compiled.
"""

from minga.translation.catalogue import phrase
from minga.translation.figures import gap, number, share
from minga.translation.translator import ENGLISH, Translatable, Translator

__all__ = ["ENGLISH", "Translatable", "Translator", "gap", "number", "phrase", "share"]
