"""The account says what was taken as what, and its hours balance."""


def test_the_account_names_each_column_and_balances(read):
    rows = "Médico,Día,Horario,Notas\nAna,Lun,8-10,new\nAna,Lun,9-11\nLuis,Mar,9:15-10"
    account = read(availability=rows).account
    (table,) = (table for table in account.tables if table.table == "availability")
    assert table.columns == (("Médico", "doctor"), ("Día", "day"), ("Horario", "hours"))
    assert (table.source, table.unread, table.rows) == ("availability.csv", ("Notas",), 3)
    assert (account.shifts_written, account.hours_written) == (3, 4.75)
    assert [aside.hours for aside in account.set_aside] == [1]
    assert (account.hours_added, account.hours_read) == (0.25, 4)
