"""Our own editor in front of a host that has none, here and at the far end of a link."""

import os
import re
import signal
import sys

from tests.hosts.wrap.host import digest
from tests.hosts.wrap.wrapped import (
    HOST,
    LINK,
    PYTHON,
    SECRET,
    Wrapped,
    both_ways,
    lines,
    on_disk,
    verdicts,
)
from tests.support.screen import LEFT, RIGHT

PRACTICE = [sys.executable, "-m", "cryptic_shell.hosts.practice"]
GDS = ["-p", "gds", "-l", "amadeus"]


def run(screen, line, reply=""):
    screen.edit(line)
    screen.enter()
    screen.wait(reply)


@both_ways
def test_a_cryptic_host(link, home):
    flights, booking = (
        "AN15MARLISZRH",
        ["SS1Y2", "NM1DOE/JOHN MR", "AP 123456", "TKOK", "RFANN", "ET"],
    )
    with Wrapped(*link, *PRACTICE, options=GDS, prompt="> ") as screen:
        for _ in range(3):
            run(screen, flights)
        run(screen, "NA15MARLISZRH", "CHECK FORMAT")
        screen.wait(f"did you mean {flights}")
        for entry in booking:
            run(screen, entry)
        locator = re.search(r"COMPLETE - (\w{6})", screen.text)[1]
        screen.edit("RT" + locator[:3])
        screen.wait(lambda: screen.line == f"> RT{locator}")  # from the screen's words
        assert locator.encode() not in on_disk(home)
        screen.enter(RIGHT)
        screen.leave("gds")
        assert screen.text.count(f"> {flights}\n") == 3
        assert "F1" not in screen.text
    sound = [(line, True) for line in [*booking, f"RT{locator}"]]
    assert verdicts("gds") == [*[(flights, True)] * 3, ("NA15MARLISZRH", False), *sound]


@both_ways
def test_passwords_are_not_recorded_or_suggested_into(link, home):
    # Hidden, masked and, last, echoed by the host itself. Wording and shape give no help with some.
    entries = ["PWPassword: ", "PWKey> ", "PMKey> ", "PEPIN> ", "PEEnter your password:|> "]
    with Wrapped(*link, *HOST, options=["-p", "gds", "--prompt", "^(.*[>:] ?)?$"]) as screen:
        for count, entry in enumerate(entries, 1):
            screen.type(entry)
            screen.send("\r")
            asked = entry[2:].replace("|", "\n").rstrip()
            screen.wait(lambda: screen.text.endswith(f"{entry.rstrip()}\n{asked}"))  # noqa: B023
            screen.send(SECRET + "\r")
            screen.wait(lambda: screen.text.count(digest(SECRET)) == count)  # noqa: B023
        screen.run("RM zebr")
        screen.leave("gds")
    assert screen.raw.count(SECRET[4:].encode()) == 2
    assert SECRET.encode() not in on_disk(home)
    assert lines("gds")[-1] == "RM zebr"


@both_ways
def test_what_the_host_says_or_asks_during_typing(link, home):
    def interrupt(entry, typed):
        run(screen, entry, "PID")
        screen.edit(typed)
        os.kill(int(re.findall(r"PID (\d+)\.", screen.text)[-1]), signal.SIGUSR1)

    with Wrapped(*link, *HOST, options=["-p", "gds", "--editor", "cryptic"]) as screen:
        interrupt("BGnews", "RMhalf")
        screen.wait(".\nnews\n>RMhalf")
        screen.send("way\r")
        screen.wait(f"news\n>RMhalfway\n{digest('halfway')}")
        interrupt("BGAgain:", "")
        screen.wait(lambda: screen.typed.endswith("Again:") and not screen.has_our_editor)
        screen.send(SECRET + "\r")
        screen.wait(digest(SECRET))
        screen.wait(lambda: lines("gds") == ["BGnews", "RMhalfway", "BGAgain:"])
        screen.send("\x04")
        screen.status()
    assert SECRET.encode() not in screen.raw + on_disk(home)


def test_a_long_line_and_a_paste_arrive_whole():
    text = "ab cd " * 1700 + "end"
    with Wrapped(*HOST, options=["--private"]) as screen:
        screen.edit("RM")
        screen.paste(text)
        screen.send("\r")
        screen.wait(digest(text))
        screen.edit("RM")
        screen.paste("ONE\rRMTHREE\r")  # to a host that knows nothing of pastes
        screen.wait(lambda: digest("ONE") in screen.text and digest("THREE") in screen.text)


def test_vi_keys_bring_our_editor_to_a_program_that_has_its_own():
    with Wrapped(*LINK, *PYTHON, options=["--vi", "-p", "py"], prompt=">>> ") as screen:
        screen.edit("x")
        screen.send("\x7f1 + 6 * 7\x1b0dwdw")  # the program has had the x, and must drop it
        screen.wait(lambda: screen.line == ">>> 6 * 7")
        screen.enter()
        screen.edit("len('')")
        screen.send(LEFT * 2)
        screen.paste("x" * 4200)
        screen.send("\r")
        screen.wait("\n4200\n")
        assert "cryptic: sending all 4,207 bytes" in screen.text
        screen.wait(lambda: lines("py")[:1] == ["6 * 7"])
