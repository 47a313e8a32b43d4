"""report.html: one page that needs no other file."""

from base64 import b64encode
from hashlib import sha256

from minga.domain import MATCHES, clock
from minga.questions.insights import find_insights
from minga.report import wording
from minga.report.data import ReportData
from minga.report.page import (
    advice,
    any_date,
    floors,
    occupancy,
    proof,
    proposal,
    provenance,
    specialties,
    week,
    year,
)
from minga.report.page.attention import list_attention
from minga.report.shifts import days_in_use, hours_in_use
from minga.report.templating import templates
from minga.translation import phrase
from minga.versions import installed_versions

_SCRIPTS = ("report.js", "date.js")
_MATCH_MEANINGS = {
    "specialty": phrase("In a box of their own or a liked specialty"),
    "corridor": phrase("Elsewhere in their specialty's corridor"),
    "floor": phrase("Elsewhere on their specialty's floor"),
    "outlier": phrase("On another floor"),
}


def render_page(data: ReportData) -> str:
    """Render report.html, with its styles and its script inside it."""
    result, translate, shifts = data.result, data.translate, data.shifts
    insights = find_insights(result.hospital, result.draft, result.params)
    figures = specialties.list_figures(result)
    script = "\n".join(templates(__name__).get_template(name).render() for name in _SCRIPTS)
    week_rows = week.list_rows(result, data.joined_shifts, translate)
    page = templates(__name__).get_template("report.html.jinja")
    return page.render(
        t=translate,
        title=data.title,
        hospital=result.hospital,
        summary=data.summary,
        unseated_hours=data.unseated_hours,
        solvers=wording.SOLVERS,
        matches={match: translate(_MATCH_MEANINGS[match]) for match in MATCHES},
        days=days_in_use(result),
        day_names=[translate.day(day) for day in days_in_use(result)],
        hours=hours_in_use(result),
        attention=list(list_attention(data, figures, insights)),
        changes=data.changes,
        **_case_for_the_plan(data),
        counts=specialties.list_counts(result, translate),
        notes=[translate.render(note) for note in result.draft.notes],
        warnings=[translate.render(warning) for warning in result.warnings],
        floors=floors.list_floors(result, shifts),
        week_rows=week_rows,
        exceptions=any_date.list_exceptions(data, week_rows),
        **_the_year(data),
        specialties=figures,
        procedures=occupancy.procedure_hours(result, shifts, translate),
        occupancy=occupancy.corridor_occupancy(result, shifts),
        away_days=advice.explain_away_days(result, insights, translate),
        openings=advice.openings_by_day(insights),
        suggestions=advice.word_suggestions(result, insights, translate),
        one_box=[translate.render(line) for line in wording.one_box_outlook(data.summary)],
        claim=proof.claim(result, translate),
        repair_bounds=translate(wording.REPAIR_BOUNDS),
        progress=proof.progress(result),
        search_steps=proof.search_steps(result, translate),
        hashes=provenance.list_hashes(result, translate),
        settings=provenance.list_settings(result.params),
        versions=installed_versions(),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def stylesheet() -> str:
    """Return the report's styles, for other pages to build on."""
    return templates(__name__).get_template("report.css").render()


def _case_for_the_plan(data: ReportData) -> dict[str, object]:
    """Give the template what it says of the baseline. An adopted plan is no proposal."""
    case, baseline = data.proposal, data.result.baseline
    if case is None or baseline is None or baseline.use == "keep":
        return {"proposal": None}
    return {
        "proposal": case,
        "measures": list(proposal.compare(case, data.translate)),
        "standings": proposal.changed_specialties(case),
        "bars": proposal.list_bars(case, data.translate),
    }


def _the_year(data: ReportData) -> dict[str, object]:
    """Give the template what it says of dates. An earlier plan may have had longer hours."""
    diary, dates, hours = data.diary, year.list_dates(data), hours_in_use(data.result)
    first = min([hours.start, *(entry.start // 60 for entry in diary.entries)])
    last = max([hours.stop, *(-(-entry.end // 60) for entry in diary.entries)])
    ahead = (use.when for use in dates if use.when >= (diary.effective or use.when))
    return {
        "diary": diary,
        "diary_hours": range(first, last),
        "first_date": next(ahead, f"{diary.year}-01-01"),
        "months": year.list_months(dates, data.translate.language),
        "tightest": year.tightest_dates(dates, diary),
        "stranded": data.stranded,
        "clock": clock,
    }
