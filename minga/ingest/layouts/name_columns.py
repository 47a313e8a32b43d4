"""A doctor's name among several columns: an id beside it, a surname apart, a counter of rows."""

import re

from minga.errors import Problem
from minga.ingest.advice import line_to_add
from minga.ingest.columns import OWN_NAME, Vocabulary, plain_words
from minga.ingest.findings import Findings
from minga.ingest.layouts.table_grid import TableGrid
from minga.ingest.layouts.text_table import Body
from minga.ingest.names import fold
from minga.translation import listing, message

_ID_WORDS = {"id", "codigo", "cod", "code", "rut", "run", "dni", "cedula", "crm", "cpf", "npi"}
_ID_WORDS |= {"matricula", "legajo", "colegiado"}
_SURNAME = re.compile(
    r"(doctor |medico |provider |physician )?((primer|segundo|1 er|2 do|1o|2o) )?"
    r"(apellidos?|ap (?=.aterno)|sur ?name|last ?name|family ?name|sobrenome|apelidos?)"
    r" ?(paterno|materno|[12]|(del? |do )?(medico|profesional|doctor))?"
)


def is_id(title: str) -> bool:
    """Tell whether a heading is that of an id, and not of a name."""
    words = set(plain_words(title))
    return bool(words & _ID_WORDS or Vocabulary.key(title) in ("doctorid", "idmedico")) and not (
        words & {"name", "nombre"}
    )


def is_surname(title: str) -> bool:
    """Tell whether a heading is that of a surname."""
    return bool(_SURNAME.fullmatch(" ".join(plain_words(title))))


class DoctorNames:
    """Completes the names in a table's column of doctors from the columns beside it."""

    def __init__(
        self, grid: TableGrid, titles: list[str], body: Body, place: int, findings: Findings
    ) -> None:
        self._grid, self._titles, self._body = grid, titles, body
        self._place, self._findings = place, findings
        self.taken: dict[int, str] = {}
        """The other columns that were read, with what each was taken as."""
        self.other_names: dict[str, str] = {}
        """The doctors, by the folded ids or short names that other tables may call them."""

    def join_surnames(self, unread: dict[int, str]) -> None:
        """Add surnames to first names, or to any names that they tell apart."""
        place, title = self._place, self._titles[self._place]
        surnames = [p for p, heading in unread.items() if is_surname(heading)]
        if not surnames or is_id(title):
            return
        rows = [row for row in self._body.values() if row[place]]
        whole = [_whole_name(row[place], [row[p] for p in surnames]) for row in rows]
        short = _one_to_one([row[place] for row in rows], whole)
        is_first_name = self._grid.language.headings.meaning(title) != "doctor"
        tells_apart = len(short) < len({fold(row[place]) for row in rows})
        if is_first_name or self._grid.language.is_fallback(title) or tells_apart:
            for row, name in zip(rows, whole, strict=True):
                row[place] = name
            self.taken |= dict.fromkeys(surnames, "doctor")
            self.other_names |= short

    def use_ids(self, unread: dict[int, str]) -> None:
        """Tell namesakes apart by their ids, and note which id is whose."""
        title = self._titles[self._place]
        meaning = self._grid.language.headings.meaning
        if is_id(title):
            beside = [p for p, h in unread.items() if meaning(h) in (OWN_NAME, "doctor")]
            beside = [place for place in beside if not is_id(unread[place])]
        else:
            beside = [p for p, heading in unread.items() if self._is_doctors_id(heading)]
        if not beside:
            return self._warn_of_counter(unread)
        other = max(beside, key=lambda place: meaning(unread[place]) == "doctor")
        rows = {n: row for n, row in self._body.items() if row[self._place] and row[other]}
        ids, names = ([row[p] for row in rows.values()] for p in (other, self._place))
        owners = _one_to_one(ids, names)
        has_repeats = len(set(map(fold, ids))) < len(ids)
        has_namesakes = len(set(map(fold, names))) < len(set(map(fold, ids)))
        may_count_rows = len(plain_words(unread[other])) == 1 and _GENERAL.match(
            fold(unread[other])
        )
        if len(owners) < len(set(map(fold, ids))):
            return None if may_count_rows else self._warn_of_shared_ids(rows, other, owners)
        if has_namesakes and not is_id(title):
            if may_count_rows and not has_repeats and self._grid.table != "doctors":
                return None
            self._tell_apart(rows, other)
        self.taken[other] = "doctor"
        self.other_names |= {fold(row[other]): row[self._place] for row in rows.values()}
        return None

    def _is_doctors_id(self, title: str) -> bool:
        rest = [w for w in plain_words(title) if w not in {*_ID_WORDS, "de", "del", "do"}]
        meaning = self._grid.language.headings.meaning
        return is_id(title) and (not rest or "doctor" in (meaning(" ".join(rest)), meaning(title)))

    def _tell_apart(self, rows: Body, other: int) -> None:
        ids: dict[str, set[str]] = {}
        for row in rows.values():
            ids.setdefault(fold(row[self._place]), set()).add(fold(row[other]))
        for number, row in rows.items():
            if len(ids[fold(name := row[self._place])]) > 1:
                row[self._place] = f"{name} ({row[other]})"
                advice = message(
                    "this name has several ids, so it was read as several doctors, each with the "
                    "id after the name."
                )
                self._warn(advice, (number,), other, name)

    def _warn_of_shared_ids(self, rows: Body, other: int, owners: dict[str, str]) -> None:
        advice = message(
            "this stands beside different names, which were read as different doctors. If they "
            "are one, spell them alike."
        )
        for number, row in rows.items():
            if fold(row[other]) not in owners:
                self._warn(advice, (number,), other, row[other])

    def _warn_of_counter(self, unread: dict[int, str]) -> None:
        """Warn where the doctors are a column of numbers that never repeat, headed just `id`."""
        names = [row[self._place] for row in self._body.values()]
        counts_rows = all(map(str.isdigit, names)) and len(set(names)) == len(names)
        if not (counts_rows and fold(self._titles[self._place]) == "id"):
            return
        texts = [
            title
            for place, title in unread.items()
            if all(any(map(str.isalpha, row[place])) for row in self._body.values())
        ]
        if self._grid.table != "availability" or len(names) < 2:
            return
        advice = message("this column was taken as the doctor, but it may only count the rows.")
        if texts:
            advice += " " + message(
                "If the doctor is in {columns}, say so in params.yaml, as in {setting}.",
                columns=listing(texts),
                setting=line_to_add(self._grid.table, columns={"doctor": str(texts[0])}),
            )
        self._warn(advice, (), self._place, None)

    def _warn(self, advice: str, rows: tuple[int, ...], place: int, value: str | None) -> None:
        problem = Problem(self._grid.source, advice, rows, self._titles[place], value)
        self._findings.warnings.append(problem)


_GENERAL = re.compile(r"(id|cod|codigo|code)\W*$")
"""The headings of ids that may be a row's as well as a doctor's."""


def _whole_name(name: str, surnames: list[str]) -> str:
    """Put the surnames after a name, unless it has them already."""
    written = [surname for surname in surnames if any(map(str.isalnum, surname))]
    words, last = plain_words(name), plain_words(" ".join(written))
    has_them = len(words) > len(last) and last in (words[: len(last)], words[-len(last) :])
    return name if has_them else " ".join([name, *written])


def _one_to_one(keys: list[str], names: list[str]) -> dict[str, str]:
    """Map each folded key to its name, leaving out the keys that have several."""
    found: dict[str, dict[str, str]] = {}
    for key, name in zip(keys, names, strict=True):
        found.setdefault(fold(key), {})[fold(name)] = name
    return {
        key: name
        for key, spellings in found.items()
        if len(spellings) == 1
        for name in spellings.values()
    }
