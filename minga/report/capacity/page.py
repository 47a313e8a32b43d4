"""capacity.html: one page that needs no other file, and no script."""

from dataclasses import dataclass

from minga.domain import CapacityResult, DayChange, Doctor, SpecialtyNeed, Week
from minga.report.capacity import answers, steps
from minga.report.capacity.chart import chart_week
from minga.report.page import stylesheet
from minga.report.page.floors import natural
from minga.report.templating import templates
from minga.report.wording import count_boxes, count_doctor_days
from minga.translation import Translator


@dataclass(frozen=True)
class MovedDay:
    """A row of the list of who would move."""

    doctor: Doctor
    change: DayChange
    before: str
    after: str


def render_page(found: CapacityResult, place: str = "") -> str:
    """Render capacity.html, in the language of the settings.

    `place` is the page's folder as the commands on it name it.
    """
    translate, hospital = Translator(found.params.language), found.hospital
    doctors, listed = {doctor.name: doctor for doctor in hospital.doctors}, steps.list_steps(found)
    moved = {
        step.name: [
            _moved_day(doctors[change.doctor], change, hospital.week)
            for change in sorted(step.plan.changes, key=lambda c: (natural(c.doctor), c.day))
        ]
        for step in listed
    }
    page = templates(__package__).get_template("capacity.html.jinja")
    return page.render(
        t=translate,
        stylesheet=stylesheet(),
        found=found,
        place=place,
        answers=answers,
        names=steps,
        count_boxes=count_boxes,
        count_doctor_days=count_doctor_days,
        hospital=hospital,
        doctor_days=len({(d.name, row.day) for d in hospital.doctors for row in d.workdays}),
        steps=listed,
        moved=moved,
        chart=chart_week(found),
        needs={need.specialty: need for need in answers.by_need(found)},
        widest=max(map(_largest_change, found.specialties), default=0) or 1,
        reseated=[need for need in found.specialties if answers.gains_by_reseating(need)],
    )


def _moved_day(doctor: Doctor, change: DayChange, week: Week) -> MovedDay:
    blocks = [block for row in doctor.workdays if row.day == change.day for block in row.blocks]
    step = change.minutes // week.block_minutes
    return MovedDay(doctor, change, week.times(blocks), week.times(b + step for b in blocks))


def _largest_change(need: SpecialtyNeed) -> float:
    return max((abs(h - need.planned) for h in (need.fewer, need.more) if h is not None), default=0)
