"""The words of one reading: Minga's own, and the aliases in params.yaml."""

from dataclasses import dataclass

import minga.ingest.words as words  # Not through the package, which would bring every reader.
from minga.errors import InputError, Problem
from minga.ingest.words import Vocabulary, did_you_mean
from minga.params import Aliases


@dataclass(frozen=True)
class Language:
    tables: Vocabulary = words.TABLE_NAMES
    headings: Vocabulary = words.HEADINGS
    days: Vocabulary = words.WEEKDAYS
    roles: Vocabulary = words.ROLES
    yes_no: Vocabulary = words.YES_NO
    relations: Vocabulary = words.RELATION_KINDS

    def translate(self, text: str, kind: str | None) -> str:
        """Minga's word for an alias of this kind. Other text stays as it is."""
        aliases: dict[str, str] = getattr(self, kind).aliases if kind else {}
        return aliases.get(Vocabulary.key(text), text) if aliases else text


BUILT_IN = Language()


def language_of(aliases: Aliases) -> Language:
    """Raises InputError for an alias that stands for no word, or for two."""
    vocabularies, faults = {}, []
    for kind, pairs in aliases:
        known: Vocabulary = getattr(BUILT_IN, kind)
        meanings: dict[str, str] = {}
        for alias, target in pairs.items():
            if not (word := known.meaning(target)):
                hint = did_you_mean(target, known.words) or f" Use one of {', '.join(known.words)}."
                fault = f"{target} is not one of Minga's words.{hint}"
            elif not (key := Vocabulary.key(alias)):
                fault = "an alias needs a letter or a digit."
            elif meanings.setdefault(key, word) != word:
                fault = f"this alias already stands for {meanings[key]}. Keep one meaning."
            else:
                continue
            faults.append(Problem("params.yaml", f"aliases.{kind}.{alias}: {fault}"))
        vocabularies[kind] = known.with_aliases(meanings)
    if faults:
        raise InputError(faults)
    return Language(**vocabularies)
