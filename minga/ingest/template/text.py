"""What the Excel template says: its instructions, a hint for each column, and an example."""

STEPS = (
    "Fill in the sheets availability and boxes. The others may stay empty.",
    "Dark headings are required in every row. Select a cell to see its hint and its list.",
    "The lists of specialties, doctors and boxes show what their own sheets hold: start there.",
    "The Example sheets show an invented clinic. They, Help and Lists are never planned.",
    "Save this workbook in the folder data/raw, and run: minga check",
)

_SEVERAL = "Separate several with |."
HINTS = {
    "availability": {
        "doctor": "The doctor's name or id. Write a row for each shift.",
        "day": "The day of the week, in English or Spanish.",
        "start": "When the shift starts, such as 08:30.",
        "end": "When the shift ends, such as 13:00.",
        "specialty": "Needed only if the sheet doctors is empty.",
        "procedures": "no, if the whole shift must be consultations. Empty means yes.",
    },
    "procedures": {
        "doctor": "A doctor whose procedures may fall only at certain times. Write a row for each.",
        "day": "The day of the week, in English or Spanish.",
        "start": "When the time that is open to procedures starts, such as 11:00.",
        "end": "When it ends, such as 13:00.",
    },
    "boxes": {
        "box": "The consulting room's name, once.",
        "corridor": "The corridor that it is in.",
        "floor": "The floor that it is on.",
        "equipped_for": f"The specialty whose equipment it holds, which then owns it. {_SEVERAL}",
        "only_for": f"The only specialties that may own and use it. {_SEVERAL}",
        "owners": f"Its owners, if you want to fix them. {_SEVERAL}",
        "max_owners": "How many specialties may share it. Empty means 1.",
    },
    "doctors": {
        "doctor": "The doctor's name or id, once.",
        "specialty": "The doctor's specialty.",
        "role": "physician, resident or non_medical. Empty means physician.",
        "contract_hours": "The contract's hours a week.",
        "procedure_blocks": "Blocks a week (half-hours, by default) that are spent on procedures, "
        "in no box. Empty means 0.",
        "affinity": f"Other specialties whose boxes suit this doctor. {_SEVERAL}",
    },
    "specialties": {
        "specialty": "The specialty's name, once.",
        "min_boxes": "The fewest boxes that it owns. Empty means quotas.min_boxes (1 by default).",
        "max_boxes": "The most boxes that it owns. Empty means no limit.",
        "needs_equipment": "yes, if its doctors consult only in boxes equipped for it.",
        "exclusive": "yes, if its boxes are only for its doctors and those who like it.",
        "stays_in_corridor": "yes, if its doctors consult only in corridors where it owns a box.",
        "weight": "How much its hours count beside the others'. Empty means 1.",
    },
    "relations": {
        "kind": "together: they share a corridor. apart: they share none. affine: each likes the "
        "other's boxes. prefers: the first likes the second's.",
        "first": "A specialty.",
        "second": "Another specialty.",
    },
    "pins": {
        "doctor": "A doctor who must keep one box.",
        "box": "That box.",
        "day": "The day on which this holds. Empty means every day.",
    },
}

EXAMPLE: dict[str, list[dict[str, str | int]]] = {
    "availability": [
        {"doctor": "001", "day": "Mon", "start": "08:00", "end": "13:00"},
        {"doctor": "001", "day": "Wed", "start": "14:00", "end": "17:00", "procedures": "no"},
        {"doctor": "002", "day": "Mon", "start": "09:00", "end": "12:30"},
        {"doctor": "003", "day": "Mon", "start": "08:30", "end": "12:00"},
        {"doctor": "003", "day": "Thu", "start": "08:30", "end": "12:00"},
        {"doctor": "004", "day": "Tue", "start": "14:00", "end": "18:00"},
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
}
