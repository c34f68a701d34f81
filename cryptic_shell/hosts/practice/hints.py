"""What a newcomer is told: the next step until a ticket is issued, and the way out of a refusal."""

from cryptic_shell.hosts.practice.area import WorkArea
from cryptic_shell.hosts.practice.entries.help import transactions_about
from cryptic_shell.language.language import Language

WELCOME = [
    "SIMULATED AMADEUS HOST. Flights and fares are made up; nothing is really booked.",
    "The hints lead you through making a booking and issuing its ticket.",
    "Grey text is a guess: the Right arrow takes it. HE is help. Ctrl-D leaves.",
]
_LIST_FLIGHTS = "List flights from Lisbon to Zurich on 15 March: AN15MARLISZRH"
_PRICE = "Price it and store the fare: FXP"
_PAY = "Say how it is paid: FPCASH"
_FOR_WHAT_IS_MISSING = {
    "ITINERARY": "Sell 1 seat in class Y from line 2: SS1Y2",
    "NAME": "Add a name: NM1SILVA/ANA MS",
    "PHONE": "Add a phone: AP LIS 5550100",
    "TICKETING ARRANGEMENT": "Next is TKOK. To see a fix, mistype it as KTOK and press Tab",
    "RECEIVED FROM": "Say who asked: RFANA",
}
# By the start of the host's reply.
_FOR_REFUSALS = {
    "NEED ITINERARY": "Sell a flight first: AN lists flights, and SS sells from the list",
    "NEED NAME": "Add a name for each seat: NM1SILVA/ANA MS, or NM2SILVA/ANA MS/RUI MR",
    "NEED PHONE": _FOR_WHAT_IS_MISSING["PHONE"],
    "NEED TICKETING": "Say when it is to be ticketed: TKOK for now",
    "NEED RECEIVED FROM": "Every change needs the name of who asked for it: RFANA",
    "NEED AVAILABILITY": _LIST_FLIGHTS,
    "NEED TST": _PRICE,
    "NEED FORM OF PAYMENT": _PAY,
    "NEED FARE": "FQD lists the fares of a route, and FXX those of the booking",
    "NEED REFUND": "TRF/L and the number of a ticket's line opens a refund",
    "NEED HOTEL": "List hotels first: HAZRH15MAR-18MAR",
    "NEED ROOM": "HA and the number of a hotel's line lists its rooms",
    "NEED CAR": "List cars first: CAZRH15MAR-18MAR",
    "NO TST": _PRICE,
    "NO TRANSACTION": "No booking is open. RT and a locator, or RT/ and a surname, opens one",
    "NO FLIGHT": "Try without an airline or other options, or from a bigger airport",
    "NOT IN A QUEUE": "QT shows the queues, and QS starts one",
    "FINISH OR IGNORE": "The open booking has changes: ER saves them, and IG discards them",
    "ITINERARY/NAME CHANGE": "The flights have changed since they were priced: FXP",
    "NUMBER OF NAMES": "Each seat needs one name: NM adds one, and XE cancels a line",
    "CHECK NUMBER IN PARTY": "The number counts the given names: NM2SILVA/ANA MS/RUI MR",
    "CHECK AIRLINE": "DNA and an airline's name finds its code",
    "CHECK CITY": "DAN and a city's name finds its code",
    "CHECK LINE": "Take a number from the left of the display. RT shows the booking again",
    "CHECK CLASS": "Take a letter from the flight's line: Y9 is class Y, with 9 free seats",
    "UNABLE - NOT ENOUGH": "The digit after each class is its free seats: M0 has none",
    "UNABLE - A TICKET": "An older ticket is refunded instead: TRF/L and its line, then TRFP",
}


def next_step(area: WorkArea) -> str | None:
    """None once the first ticket has been issued and put away."""
    booking = area.booking
    if area.sales:
        if area.sales[0] not in booking.tickets:
            return None
        return f"Ticketed. IG closes it, RT{booking.locator} finds it again, and HE lists the rest"
    if area.queue or booking.tickets:
        return None
    if not booking.segments:
        return _FOR_WHAT_IS_MISSING["ITINERARY"] if area.flights else _LIST_FLIGHTS
    if not booking.locator:
        return _step_to_save(area)
    if not booking.stored_fare or booking.is_fare_stale:
        return f"Booked. {_PRICE}"
    if not booking.of_kind("FP"):
        return _PAY
    if area.has_changes:
        return "Say who asked and save, on one line: RFANA;ER"
    return "Issue the ticket and show the booking: TTP/RT"


def way_out(line: str, reply: list[str]) -> str | None:
    """What to do about the reply to a line, if it is a refusal."""
    if reply == ["CHECK FORMAT"]:
        return _right_format(line)
    for start, advice in _FOR_REFUSALS.items():
        if reply and reply[0].startswith(start):
            return advice
    return None


def _step_to_save(area: WorkArea) -> str:
    need, seats = area.booking.missing(), area.booking.segments[0].seats
    if need == "NAME" and seats > 1:
        return f"Add {seats} names. Two of one family are NM2SILVA/ANA MS/RUI MR"
    return _FOR_WHAT_IS_MISSING[need] if need else "Save the booking: ER"


def _right_format(line: str) -> str:
    language = Language.named("amadeus")
    wrong = (entry for entry in language.entries(line) if not language.is_well_formed(entry))
    code = language.code_of(next(wrong, line))
    examples = transactions_about(code.text) if code else []
    if not examples:
        return "HE lists the entries that this host knows"
    return f"For example {examples[0].example}: {examples[0].meaning}"
