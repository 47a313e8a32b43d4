"""A calendar program made of vobject and dateutil, and the diary in the same form."""

import csv

import vobject


class Client:
    """Keeps the version of each UID with the highest SEQUENCE, and forgets no event by itself."""

    def __init__(self):
        self.events = {}

    def take(self, files):
        for content in files.values():
            calendar = vobject.readOne(content.decode())
            for event in calendar.contents.get("vevent", []):
                key = calendar.x_wr_calname.value.split(" · ")[0], event.uid.value
                held = self.events.get(key)
                if held is None or int(event.sequence.value) > int(held.sequence.value):
                    self.events[key] = event

    def rows(self):
        found = []
        for (doctor, _), event in self.events.items():
            if event.getChildValue("status") != "CANCELLED":
                times = [f"{moment.value:%H:%M}" for moment in (event.dtstart, event.dtend)]
                for start in event.getrruleset() or [event.dtstart.value]:
                    found.append((str(start.date()), doctor, *times, event.summary.value))
        return sorted(found)


def diary_rows(folder):
    def summary(row):
        if row["activity"] == "procedure":
            return "Procedure"
        return f"Consultation in box {row['box']}" if row["box"] else "Consultation WITHOUT A BOX"

    with (folder / "diary.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    return sorted((r["date"], r["doctor"], r["start"], r["end"], summary(r)) for r in rows)
