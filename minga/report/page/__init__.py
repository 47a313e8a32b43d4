"""report.html: one page that needs no other file."""

from base64 import b64encode
from hashlib import sha256

from minga.analysis.changes import changes_from_baseline
from minga.analysis.insights import find_insights
from minga.domain import PlanResult
from minga.report import wording
from minga.report.page import advice, floors, heat, proof, provenance, specialties, timetable
from minga.report.page.attention import list_attention
from minga.report.shifts import days_in_use, hours_in_use, list_shifts, plan_title
from minga.report.summary import summarise
from minga.report.templating import templates
from minga.translation import Translator, phrase
from minga.versions import installed_versions

_MATCHES = {
    "specialty": phrase("In a box of their own or a liked specialty"),
    "corridor": phrase("Elsewhere in their specialty's corridor"),
    "floor": phrase("Elsewhere on their specialty's floor"),
    "outlier": phrase("On another floor"),
}


def render_page(result: PlanResult) -> str:
    translate = Translator(result.params.language)
    shifts = list_shifts(result.hospital, result.draft)
    insights = find_insights(result.hospital, result.draft, result.params)
    profiles = specialties.list_profiles(result)
    script = templates().get_template("report.js").render()
    page = templates().get_template("report.html.jinja")
    return page.render(
        t=translate,
        title=plan_title(result),
        hospital=result.hospital,
        summary=summarise(result),
        solvers=wording.SOLVERS,
        matches={match: translate(meaning) for match, meaning in _MATCHES.items()},
        days=days_in_use(result),
        day_names=[translate.day(day) for day in days_in_use(result)],
        hours=hours_in_use(result),
        attention=list(list_attention(result, profiles, insights, translate)),
        changes=changes_from_baseline(result),
        floors=floors.list_floors(result, shifts),
        timetable=timetable.list_rows(result, shifts, translate),
        profiles=profiles,
        procedures=heat.procedure_hours(result, shifts, translate),
        occupancy=heat.occupancy(result, shifts),
        detours=advice.explain_detours(result, insights, translate),
        openings=advice.openings_by_day(insights),
        nudges=advice.word_nudges(result, insights, translate),
        claim=proof.claim(result, translate),
        repair_bounds=translate(wording.REPAIR_BOUNDS),
        progress=proof.progress(result),
        hashes=provenance.list_hashes(result, translate),
        settings=provenance.list_settings(result.params),
        versions=installed_versions(),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
