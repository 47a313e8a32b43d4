"""The Excel template's instructions and example. Its hints are declared with the columns."""

STEPS = (
    "Fill in the sheets availability and boxes. The others may stay empty.",
    "Dark headings are required in every row. Select a cell to see its hint and its list.",
    "The lists of specialties, doctors and boxes show what their own sheets hold: start there.",
    "The Example sheets show an invented clinic. They, Help and Lists are never planned.",
    "Save this workbook in the folder data/raw, and run: minga check",
)

EXAMPLE: dict[str, list[dict[str, str | int]]] = {
    "availability": [
        {"doctor": "001", "day": "Mon", "start": "08:00", "end": "13:00"},
        {"doctor": "001", "day": "Wed", "start": "14:00", "end": "17:00", "procedures": "no"},
        {"doctor": "002", "day": "Mon", "start": "09:00", "end": "12:30"},
        {"doctor": "003", "day": "Mon", "start": "08:30", "end": "12:00"},
        {"doctor": "003", "day": "Thu", "start": "08:30", "end": "12:00"},
        {"doctor": "004", "day": "Tue", "start": "14:00", "end": "18:00", "weeks": "1st|3rd"},
    ],
    "procedures": [{"doctor": "001", "day": "Mon", "start": "11:00", "end": "13:00"}],
    "boxes": [
        {"box": "01", "corridor": "North", "floor": "1"},
        {"box": "02", "corridor": "North", "floor": "1"},
        {"box": "03", "corridor": "North", "floor": "1"},
        {"box": "04", "corridor": "South", "floor": "2", "equipped_for": "Gynaecology"},
    ],
    "doctors": [
        {"doctor": "001", "specialty": "Cardiology", "contract_hours": 44, "procedure_blocks": 2},
        {"doctor": "002", "specialty": "Cardiology", "role": "resident"},
        {"doctor": "003", "specialty": "Gynaecology", "contract_hours": 22},
        {"doctor": "004", "specialty": "Nutrition", "role": "non_medical"},
    ],
    "specialties": [
        {"specialty": "Cardiology", "min_boxes": 2},
        {"specialty": "Gynaecology", "needs_equipment": "yes"},
        {"specialty": "Nutrition", "max_boxes": 1},
    ],
    "relations": [{"kind": "together", "first": "Cardiology", "second": "Nutrition"}],
    "pins": [{"doctor": "001", "box": "01", "day": "Mon"}],
    "absences": [{"doctor": "002", "first_date": "2027-02-01", "last_date": "2027-02-14"}],
    "closures": [{"box": "03", "first_date": "2027-07-12", "last_date": "2027-07-16"}],
}
