"""The words of one reading: Minga's own, and the aliases in params.yaml."""

from dataclasses import dataclass

from minga.errors import InputError, Problem
from minga.ingest.columns import cells
from minga.ingest.columns.declarations import COLUMNS, STAND_IN_HEADINGS
from minga.ingest.columns.fallbacks import FALLBACK_HEADINGS
from minga.ingest.columns.words import CELL_WORDS, DAYS_OFF, TABLE_NAMES, Vocabulary
from minga.ingest.names import did_you_mean
from minga.params import Aliases
from minga.translation import message


@dataclass(frozen=True)
class Language:
    """One vocabulary for each key under `aliases`."""

    tables: Vocabulary
    headings: Vocabulary
    days: Vocabulary
    roles: Vocabulary
    yes_no: Vocabulary
    relations: Vocabulary

    def is_heading(self, text: str) -> bool:
        """Tell whether a text could head a column: it names a column or a day."""
        return bool(self.headings.meaning(text) or self.days.meaning(text))

    def fallback_rank(self, heading: str) -> int:
        """Give a heading's place among the fallbacks, from 1, or 0 if it is not one."""
        key = Vocabulary.key(heading)
        return 0 if key in self.headings.aliases else _FALLBACK_RANKS.get(key, 0)

    def is_fallback(self, heading: str) -> bool:
        """Tell whether a heading names its column only where no surer heading does."""
        return bool(self.fallback_rank(heading))

    def is_day_off(self, cell: str) -> bool:
        """Tell whether a cell of times says that there are none."""
        return (
            cells.is_blank(cell)
            or self.yes_no.meaning(cell) == "no"
            or bool(DAYS_OFF.meaning(cell))
        )

    def translate(self, text: str, kind: str | None) -> str:
        """Replace an alias of this kind with Minga's word. Other text stays as it is."""
        aliases: dict[str, str] = getattr(self, kind).aliases if kind else {}
        return aliases.get(Vocabulary.key(text), text) if aliases else text


def _declared_headings() -> Vocabulary:
    spellings = {name: [others] for name, others in STAND_IN_HEADINGS.items()}
    for columns in COLUMNS.values():
        for name, column in columns.items():
            spellings.setdefault(name, []).append(column.spellings)
    return Vocabulary({name: ",".join(lists) for name, lists in spellings.items()})


_DECLARED = _declared_headings()
_FALLBACKS = {
    spelling.strip(): name
    for name, others in FALLBACK_HEADINGS.items()
    for spelling in others.split(",")
    if _DECLARED.meaning(spelling) in (None, spelling.strip())
}
_FALLBACK_RANKS = {Vocabulary.key(spelling): rank for rank, spelling in enumerate(_FALLBACKS, 1)}


BUILT_IN = Language(tables=TABLE_NAMES, headings=_DECLARED.with_spellings(_FALLBACKS), **CELL_WORDS)


def language_of(aliases: Aliases) -> Language:
    """Add aliases to Minga's words. Raises InputError for one that means no word, or two."""
    vocabularies, faults = {}, []
    for kind, pairs in aliases:
        known: Vocabulary = getattr(BUILT_IN, kind)
        meanings: dict[str, str] = {}
        for alias, target in pairs.items():
            if not (word := known.meaning(target)):
                hint = did_you_mean(target, known.words) or " " + message(
                    "Use one of {words}.", words=", ".join(known.words)
                )
                fault = message(
                    "{target} is not one of Minga's words.{hint}", target=target, hint=hint
                )
            elif not (key := Vocabulary.key(alias)):
                fault = message("an alias needs a letter or a digit.")
            elif meanings.setdefault(key, word) != word:
                fault = message(
                    "this alias already stands for {meanings}. Keep one meaning.",
                    meanings=meanings[key],
                )
            else:
                continue
            faults.append(Problem("params.yaml", f"aliases.{kind}.{alias}: " + fault))
        vocabularies[kind] = known.with_aliases(meanings)
    if faults:
        raise InputError(faults)
    return Language(**vocabularies)
