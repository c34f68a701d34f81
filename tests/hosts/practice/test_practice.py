import re
import sys

from tests.support.screen import Screen

RIGHT = "\x1b[C"


def test_a_stranger_who_follows_the_hints_gets_a_ghost_a_fix_and_a_booking(home):
    with Screen(sys.executable, "-m", "cryptic_shell", "practice", rows=50) as screen:
        screen.wait("SIMULATED AMADEUS HOST")
        for hinted in ("AN15MARLISZRH", "SS1Y2", "NM1SILVA/ANA MS"):
            screen.wait(f": {hinted}")
            screen.send(hinted + "\r")
        screen.wait("Add a phone")
        screen.send("AP")
        screen.wait("→ all")
        screen.wait(lambda: screen.line.startswith("> AP") and len(screen.line) > len("> AP"))
        screen.send(RIGHT + "\r")
        screen.wait("mistype it as KTOK")
        screen.send("KTOK\r")
        screen.wait("CHECK FORMAT")
        screen.wait("did you mean TKOK")
        screen.send("\t\r")
        screen.wait(": RFANA")
        screen.send("RFANA;ER\r")
        screen.wait("Booked")
        assert re.search(r"RP/\w+/  \w{6}\n  1\.SILVA/ANA MS", screen.text)
        screen.send("JO\r")
        assert screen.status() == 0
    assert not (home / "cryptic" / "profiles").exists()


def test_with_no_terminal_the_host_runs_alone(cryptic_process):
    done = cryptic_process("practice", stdin="AN15MARLISZRH\nTKKO\n")
    assert "SIMULATED AVAILABILITY" in done.stdout and "CHECK FORMAT" in done.stdout
    assert "without suggestions" in done.stderr
