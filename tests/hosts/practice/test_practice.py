import re

from tests.support.screen import CRYPTIC, DOWN, Screen


def test_a_stranger_who_follows_the_hints_gets_a_fix_a_booking_and_a_ticket(home):
    with Screen(*CRYPTIC, "practice", rows=50) as screen:

        def follow(*hinted):
            for entry in hinted:
                screen.wait(lambda entry=entry: f": {entry}\n>" in screen.text)
                screen.send(entry + "\r")

        screen.wait("SIMULATED AMADEUS HOST")
        follow("AN15MARLISZRH", "SS1Y2", "NM1SILVA/ANA MS", "AP LIS 5550100")
        screen.wait("mistype it as KTOK")
        screen.send("KTOK\r")
        screen.wait("CHECK FORMAT")
        screen.wait("did you mean TKOK")
        screen.send("\t\r")
        follow("RFANA", "ER", "FXP")
        screen.wait(": FPCASH")
        screen.send("FPCA")
        screen.wait(lambda: re.search("\n  FPCASH +form of payment", screen.text))
        screen.send(DOWN)
        screen.wait("› FPCASH")
        screen.send("\r")
        follow("RFANA;ER", "TTP/RT")
        screen.wait("Ticketed")
        assert re.search(r"OK ETICKET\n.*\nRP/\w+/  \w{6}\n  1\.SILVA/ANA MS", screen.text)
        screen.send("JO\r")
        assert screen.status() == 0
    assert not (home / "cryptic" / "profiles").exists()


def test_with_no_terminal_the_host_runs_alone(cryptic_process):
    done = cryptic_process("practice", "--method", "thesis", stdin="AN15MARLISZRH\nTKKO\n")
    assert "SIMULATED AVAILABILITY" in done.stdout and "CHECK FORMAT" in done.stdout
    assert "without suggestions" in done.stderr
