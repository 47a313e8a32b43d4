"""The lines of a mapping that an error shows must not lead to a wrong reading."""


def test_starts_of_appointments_are_offered_a_length_and_not_a_closing_time(refused):
    first, _ = refused(availability="doctor,day,time\nAna,Mon,09:00\nAna,Mon,09:30")
    assert first.message.endswith("open_end: +0:30")


def test_a_foreign_day_is_not_offered_as_the_column_of_hours(refused):
    (problem,) = refused(availability="Arzt,Montag,Dienstag,Freitag\nAna,8:00-9:00,9:00-10:00,")
    assert "`minga import`" in problem.message and "hours:" not in problem.message


def test_a_column_of_dates_needs_no_column_of_days(refused):
    (problem,) = refused(availability="Staff,date,hours\nAna,2027-03-01,8-9")
    assert problem.message.endswith("columns:\n      doctor: Staff")
