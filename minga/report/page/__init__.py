"""report.html: one page that needs no other file."""

from base64 import b64encode
from hashlib import sha256

from minga.insights import find_insights
from minga.report import wording
from minga.report.dossier import Dossier
from minga.report.page import advice, floors, heat, proof, provenance, specialties, timetable
from minga.report.page.attention import list_attention
from minga.report.shifts import days_in_use, hours_in_use, list_shifts, plan_title
from minga.report.summary import summarise
from minga.report.templating import templates
from minga.report.translation import Translator
from minga.versions import installed_versions

_MATCHES = {
    "specialty": "In a box of their own or a liked specialty",
    "corridor": "Elsewhere in their specialty's corridor",
    "floor": "Elsewhere on their specialty's floor",
    "outlier": "On another floor",
}


def render_page(dossier: Dossier) -> str:
    translate = Translator(dossier.params.language)
    shifts = list_shifts(dossier.hospital, dossier.draft)
    insights = find_insights(dossier.hospital, dossier.draft, dossier.params)
    profiles = specialties.list_profiles(dossier)
    script = templates().get_template("report.js").render()
    page = templates().get_template("report.html.jinja")
    return page.render(
        t=translate,
        title=plan_title(dossier),
        hospital=dossier.hospital,
        summary=summarise(dossier),
        solvers=wording.SOLVERS,
        matches={match: translate(meaning) for match, meaning in _MATCHES.items()},
        days=days_in_use(dossier),
        day_names=[translate.day(day) for day in days_in_use(dossier)],
        hours=hours_in_use(dossier),
        attention=list(list_attention(dossier, profiles, insights, translate)),
        changes=dossier.changes,
        floors=floors.list_floors(dossier, shifts),
        timetable=timetable.list_rows(dossier, shifts, translate),
        profiles=profiles,
        procedures=heat.procedure_hours(dossier, shifts, translate),
        occupancy=heat.occupancy(dossier, shifts),
        detours=advice.explain_detours(dossier, insights, translate),
        openings=advice.openings_by_day(insights),
        nudges=advice.word_nudges(dossier, insights, translate),
        claim=proof.claim(dossier, translate),
        repair_bounds=translate(wording.REPAIR_BOUNDS),
        progress=proof.progress(dossier),
        hashes=provenance.list_hashes(dossier, translate),
        settings=provenance.list_settings(dossier.params),
        versions=installed_versions(),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )
