"""The rules that a hospital chose, one by one: each as a fact, and how to lift it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from operator import methodcaller

from minga.domain import Box, Relation, Specialty, listing
from minga.no_plan.case import Case


@dataclass(frozen=True)
class Restriction:
    fact: str
    remedy: str
    """Empty where lifting it is no change to suggest."""
    lift: Callable[[Case], Case]


def list_restrictions(case: Case) -> list[Restriction]:
    restrictions = [r for specialty in case.hospital.specialties for r in _of_specialty(specialty)]
    restrictions += [*_of_relations(case), *_of_boxes(case), *_of_pins(case)]
    if case.params.rules.setup_blocks:
        minutes = case.params.rules.setup_blocks * case.hospital.week.block_minutes
        fact = f"A box stays free for {minutes} minutes between two doctors (setup)."
        restrictions.append(Restriction(fact, "Set rules.setup_blocks to 0.", _without_setup))
    return restrictions


def _of_specialty(specialty: Specialty) -> Iterator[Restriction]:
    name = specialty.name
    facts = {
        "min_boxes": f"{name} must own at least {specialty.min_boxes} of the boxes (quota).",
        "max_boxes": f"{name} may own at most {specialty.max_boxes} of the boxes (quota).",
        "needs_equipment": f"{name} consults only in boxes equipped for it (equipment).",
        "exclusive": f"{name} admits only its doctors and those who like it (exclusive).",
        "stays_in_corridor": f"{name} consults only in its own corridors (stays_in_corridor).",
    }
    lifted = {"min_boxes": (0, "0"), "max_boxes": (None, "blank")}
    for column, fact in facts.items():
        value, word = lifted.get(column, (False, "no"))
        if getattr(specialty, column) != value:
            lift = methodcaller("with_specialty", name, **{column: value})
            yield Restriction(fact, f"Set {column} to {word} for {name}.", lift)


def _of_relations(case: Case) -> Iterator[Restriction]:
    for relation in case.hospital.relations:
        pair, lift = f"{relation.first} and {relation.second}", partial(_without, relation)
        if relation.kind == "together":
            fact = f"{pair} must own boxes in a common corridor (together)."
            yield Restriction(fact, f"Make {pair} affine instead of together.", lift)
        elif relation.kind == "apart":
            fact = f"{pair} must keep to different corridors (apart)."
            yield Restriction(fact, f"Remove the relation that keeps {pair} apart.", lift)


def _without(relation: Relation, case: Case) -> Case:
    """Those who were together still like each other, or `exclusive` would tighten."""
    others = [other for other in case.hospital.relations if other != relation]
    liking = [replace(relation, kind="affine")] * (relation.kind == "together")
    return case.having(relations=(*others, *liking))


def _of_boxes(case: Case) -> Iterator[Restriction]:
    needs = {s.name for s in case.hospital.specialties if s.needs_equipment}
    phrases = {
        "only_for": "may be owned and used only by {} (only_for)",
        "owners": "must belong to {} (pin)",
        "equipped_for": "must belong to {}, whose equipment is there (equipment)",
    }
    for column, phrase in phrases.items():
        for names in dict.fromkeys(getattr(box, column) for box in case.hospital.boxes):
            if names:
                boxes = [box for box in case.hospital.boxes if getattr(box, column) == names]
                where = listing([box.name for box in boxes])
                needed = column == "equipped_for" and needs.intersection(names)
                yield Restriction(
                    f"{where} {phrase.format(listing(names))}.",
                    "" if needed else f"Clear {column} for {where}.",
                    partial(_cleared, boxes, column),
                )


def _cleared(boxes: list[Box], column: str, case: Case) -> Case:
    if column == "equipped_for":  # With the need left standing, this would be no relaxation.
        for name in boxes[0].equipped_for:
            case = case.with_specialty(name, needs_equipment=False)
    return case.with_boxes(boxes, **{column: ()})


def _of_pins(case: Case) -> Iterator[Restriction]:
    for doctor, box in dict.fromkeys((pin.doctor, pin.box) for pin in case.hospital.pins):
        fact, remedy = f"{doctor} is pinned to {box} (pin).", f"Unpin {doctor} from {box}."
        yield Restriction(fact, remedy, partial(_unpinned, doctor, box))


def _unpinned(doctor: str, box: str, case: Case) -> Case:
    return case.having(
        pins=tuple(p for p in case.hospital.pins if (p.doctor, p.box) != (doctor, box))
    )


def _without_setup(case: Case) -> Case:
    rules = case.params.rules.model_copy(update={"setup_blocks": 0})
    return Case(case.hospital, case.params.model_copy(update={"rules": rules}))
