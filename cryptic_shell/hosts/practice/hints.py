"""What a newcomer is told to type next, until the first booking is saved."""

from cryptic_shell.hosts.practice.host import PracticeHost

WELCOME = [
    "SIMULATED AMADEUS HOST. Flights and fares are made up; nothing is really booked.",
    "Grey text is a guess: the Right arrow takes it. HE is help. Ctrl-D leaves.",
]
_FOR_WHAT_IS_MISSING = {
    "ITINERARY": "Sell 1 seat in class Y from line 2: SS1Y2",
    "NAME": "Add a name: NM1SILVA/ANA MS",
    "PHONE": "Add a phone: type AP, and take the grey text with the Right arrow",
    "TICKETING ARRANGEMENT": "Next is TKOK. To see a fix, mistype it as KTOK and press Tab",
    "RECEIVED FROM": "Say who asked: RFANA",
}


def hint(host: PracticeHost) -> str | None:
    if host.saved:
        if len(host.saved) > 1 or not host.booking.locator or host.booking.stored_fare:
            return None
        return f"Booked. FXP prices it, IG closes it, and RT{host.booking.locator} finds it again"
    if not host.listed:
        return "List flights from Lisbon to Zurich on 15 March: AN15MARLISZRH"
    need = host.booking.missing()
    return _FOR_WHAT_IS_MISSING[need] if need else "Save the booking: ER"
