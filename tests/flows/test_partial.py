"""A partial plan says so wherever it goes."""

from minga.flows.messages import WARNINGS
from minga.flows.serving import runs
from tests.tasks.archive.support import git, printed
from tests.workspaces import edit, minga


def test_from_planning_to_auditing(planned, capsys):
    def said(*command):
        capsys.readouterr()
        assert minga(planned, *command) == 0
        return "".join(capsys.readouterr())

    assert "partial" not in said("publish", "whole").lower()
    (planned / "params.yaml").write_text("agenda:\n  partial: true\n")
    crowd = "".join(f"{name},Mon,09:10,10:00,Urología\n" for name in ("Dora", "Eli"))
    edit(planned / "data/raw/availability.csv", "Cata,Tue", f"{crowd}Cata,Tue")
    assert "Warning: availability.csv, rows 6, 7" in said("plan")
    assert f"1 warning, listed in full in {WARNINGS}" in said("plan")
    served = runs._draft(planned, 2027, make=lambda *_, **__: None)  # It is already made.
    assert served.startswith("PARTIAL draft for 2027")

    assert "PARTIAL" in said("publish", "short")
    assert git(planned, "tag", "-n1", "--list", "short").endswith("Plan short (partial)")
    assert "short (partial)" in said("history")
    plans = printed(capsys, planned, "history")[1]["plans"]
    assert [plan["partial"] for plan in plans] == [False, True]
    compared = said("diff", "whole", "short")
    assert "between whole and short (partial)" in compared
    assert "Dora now works on Monday: 09:00–10:00 without a box." in compared

    (planned / "params.yaml").write_text("")
    status, found = printed(capsys, planned, "audit", "short")
    assert (status, found["outcome"], found["partial"]) == (0, "reproduced", True)
