"""Every entry that the host carries out. HE prints this table's examples.

To add one, write a function in the file of its job and give it a row here.
"""

from collections.abc import Callable
from typing import NamedTuple

from cryptic_shell.hosts.practice.entries import (
    availability,
    elements,
    fares,
    itinerary,
    lookups,
    queues,
    records,
    screen,
    stays,
    tickets,
)


class Transaction(NamedTuple):
    """`pattern` sees a well-formed entry in normal form. The first row that fits is taken.

    `action` is given the work area and the pattern's groups, and returns the rows of the reply.
    """

    example: str
    meaning: str
    pattern: str
    action: Callable[..., list[str]]


_DATE = r"\d\d?[A-Z]{3}"
_PLACE = "[A-Z]{3}"
_AIRLINE = r"(?:[A-Z]\w|\d[A-Z])"
_LINE = r"\d\d?"
_LIST = rf"{_LINE}(?:[,-]{_LINE})*"
_IGNORED = "(?:/.*)?"  # options that make no difference here
_SEARCH_OPTIONS = r"(?:\d{4}|\d+[APNM]M?)?(?:/[^*]*)?"
_QUEUE = r"(\d{1,3})(?:C(\d{1,3}))?(?:D\d)?"
_STAY = rf"({_PLACE})({_DATE})?(?:-({_DATE}|{_LINE}))?{_IGNORED}"

# fmt: off
TOPICS = {
    "FLIGHTS": [
        Transaction("AN15MARLISZRH", "flights. Add /ALX for one airline",
                    rf"(?:[AS][NDAE]|TN)(?:({_AIRLINE})(?=\d))??({_DATE})?({_PLACE})({_PLACE})"
                    rf"({_SEARCH_OPTIONS})(?:\*({_DATE}))?", availability.list_flights),
        Transaction("ACR22MAR", "the flights back",
                    rf"[AS]CR({_DATE})?({_SEARCH_OPTIONS})", availability.list_return),
        Transaction("AC17MAR", "the same route on another day",
                    rf"[AS]C(?:({_DATE})|(-?{_LINE}))?({_SEARCH_OPTIONS})",
                    availability.change_search),
        Transaction("MN", "the next day", "MN", availability.next_day),
        Transaction("MY", "the day before", "MY", availability.previous_day),
        Transaction("DO2", "details of line 2", f"DO({_LINE})", availability.flight_details),
    ],
    "SELLING": [
        Transaction("SS1Y2", "sell 1 seat in class Y from line 2",
                    rf"SS(\d)((?:\*?[A-Z]+{_LINE})+){_IGNORED}", itinerary.sell),
        Transaction("SSTP930Y15MARLISZRH1", "sell by flight number",
                    rf"SS({_AIRLINE})(\d+)/?([A-Z])({_DATE})([A-Z]{{6}})(?:[A-Z]{{2}})?(\d)",
                    itinerary.sell_by_number),
        Transaction("SB18MAR2", "rebook line 2 to that day. SBM2: to class M",
                    rf"SB([A-Z])?({_DATE})?\*?({_LIST})?", itinerary.rebook),
        Transaction("XE3", "cancel line 3", f"XE({_LIST})", itinerary.cancel_lines),
        Transaction("XI", "cancel the itinerary", "XI", itinerary.cancel_itinerary),
    ],
    "PASSENGERS": [
        Transaction("NM1SILVA/ANA MS", "name. Two: NM2SILVA/ANA MS/RUI MR",
                    "NM(.+)", elements.names),
        Transaction("NU1/1SILVA/EVA MS", "change name 1",
                    rf"NU({_LINE})/1?(.+)", elements.change_name),
        Transaction("AP LIS 5550100", "phone. E-mail: APE-ANA@EXAMPLE.COM",
                    "(AP[EM]?)-?(.+)", elements.contact),
        Transaction("SRVGML/P1", "service request for passenger 1",
                    r"SR\*?([A-Z]{4})(.*)", elements.service_request),
        Transaction("ST/W", "ask for a window seat", "ST/?(.*)", elements.seat),
        Transaction("FFNTP-123456", "frequent flyer",
                    f"FF[NA]({_AIRLINE})-?(.+)", elements.frequent_flyer),
        Transaction("OSTP VIP", "note to the airline",
                    f"OS({_AIRLINE})(.+)", elements.note_to_airline),
        Transaction("RM CALL BACK", "remark", "(R[MCXQ]|RI[RZFI])(.+)", elements.remark),
    ],
    "SAVING": [
        Transaction("TKOK", "ticket now. TKTL10MAR: by that day",
                    f"TK(OK|TL|XL)({_DATE})?{_IGNORED}", elements.ticketing_plan),
        Transaction("RFANA", "who asked, before every save", "RF(.+)", elements.received_from),
        Transaction("ER", "save and show. ET: save and close", "E([RT])(K)?", records.end),
        Transaction("IG", "discard changes and close. IR: and show", "I([GR])", records.ignore),
    ],
    "RETRIEVING": [
        Transaction("RT", "show the open booking", "RT", records.show),
        Transaction("RTABC234", "find a booking by its locator", r"RT(\w{6})", records.retrieve),
        Transaction("RT/SILVA", "find it by name", "RT/(.+)", records.retrieve_by_name),
        Transaction("RT2", "open line 2 of a list of names",
                    f"RT({_LINE})", records.retrieve_from_list),
        Transaction("RTTN", "show only tickets. RTN: names. RTA: flights",
                    f"RT({'|'.join(records.PARTS)})", records.show_part),
        Transaction("RH", "history", "RH.*", records.show_history),
    ],
    "FARES": [
        Transaction("FQDLISZRH", "fares of a route",
                    f"FQD({_PLACE})({_PLACE})(/.*)?", fares.list_fares),
        Transaction("FQN1", "rules of fare 1. FQN1*PE: its penalties",
                    rf"FQN({_LINE})?(?:-{_LINE})?(?:\*(.*))?", fares.fare_rules),
        Transaction("FQQ1", "details of fare 1", f"FQQ({_LINE})?", fares.fare_details),
    ],
    "PRICING": [
        Transaction("FXP", "price and store the fare", f"FXP{_IGNORED}", fares.price_and_store),
        Transaction("FXX", "only price", f"FXX{_IGNORED}", fares.price),
        Transaction("FXA", "list cheaper fares", f"FX[AL]{_IGNORED}", fares.list_cheaper),
        Transaction("FXR", "rebook the cheapest", f"FXR{_IGNORED}", fares.rebook_cheapest),
        Transaction("FXB", "rebook the cheapest and store it",
                    f"FXB{_IGNORED}", fares.rebook_cheapest_and_store),
        Transaction("TQT", "show the stored fare", f"TQT{_IGNORED}", fares.show_stored),
        Transaction("TTE/ALL", "delete the stored fare", f"TTE{_IGNORED}", fares.delete_stored),
    ],
    "TICKETS": [
        Transaction("FPCASH", "form of payment", "FP(.+)", elements.payment),
        Transaction("FM0", "commission", "(F[ME])(.+)", elements.ticket_detail),
        Transaction("FVTP", "validating airline",
                    f"FV(?:PAX)?({_AIRLINE}){_IGNORED}", elements.validating_airline),
        Transaction("TTP/RT", "issue tickets and show the booking", "TTP(.*)", tickets.issue),
        Transaction("TWD/L5", "show the ticket on line 5", f"TWD(?:/L({_LINE}))?", tickets.show),
        Transaction("TJQ", "today's sales", f"TJQ{_IGNORED}", tickets.sales_report),
    ],
    "REFUNDS": [
        Transaction("TRDC/L5", "void it, on its day of issue",
                    f"TRDC(?:/L({_LINE})|/ALL)?", tickets.void),
        Transaction("TRF/L5", "open its refund",
                    f"TRF(?:/L({_LINE}))?(?:/ATC|/FULL)?", tickets.open_refund),
        Transaction("TRFT", "show the refund", "TRFT", tickets.show_refund),
        Transaction("TRFP", "pay the refund", "TRFP.*", tickets.pay_refund),
        Transaction("TRFIG", "drop the refund", "TRFIG", tickets.drop_refund),
    ],
    "QUEUES": [
        Transaction("QT", "what is waiting", "QTQ?", queues.totals),
        Transaction("QC8C1", "count one queue", f"QC{_QUEUE}", queues.count),
        Transaction("QS8C1", "start a queue", f"QS{_QUEUE}", queues.start),
        Transaction("QN", "take this booking off, and go on", "QN", queues.remove_and_go_on),
        Transaction("QD", "leave it for later, and go on", "QD.*", queues.keep_and_go_on),
        Transaction("QI", "leave the queue", "QI", queues.leave),
        Transaction("QE8C1", "save, and place on a queue", f"QE{_QUEUE}", records.place_on_queue),
    ],
    "HOTELS": [
        Transaction("HAZRH15MAR-18MAR", "hotels", f"H[AL]{_STAY}", stays.list_hotels),
        Transaction("HA2", "rooms of hotel 2", f"HA({_LINE})", stays.list_rooms),
        Transaction("HP1", "rate and terms of room 1", f"H[PT]({_LINE})?", stays.room_terms),
        Transaction("HS1", "sell room 1", f"HS({_LINE})?{_IGNORED}", stays.sell_room),
    ],
    "CARS": [
        Transaction("CAZRH15MAR-18MAR", "cars", f"C[AL]{_STAY}", stays.list_cars),
        Transaction("CT2", "rate and terms of car 2", f"C[TRA]({_LINE})", stays.car_terms),
        Transaction("CS2", "sell car 2", f"CS({_LINE}){_IGNORED}", stays.sell_car),
    ],
    "CODES": [
        Transaction("DAN ZURICH", "a place's code", "DAN(.+)", lookups.place_by_name),
        Transaction("DACZRH", "a code's place", f"DAC({_PLACE}){_IGNORED}", lookups.place_by_code),
        Transaction("DNA SWISS", "an airline, by name or code", "DNA(.+)", lookups.airline),
        Transaction("DD", "today's date. DDZRH: with that time zone",
                    f"DD(?:({_DATE})|({_PLACE}))?", lookups.day),
    ],
    "SCREEN": [
        Transaction("MD", "scroll down. MU: up. MT: top. MB: bottom", "M([DUTB])R?", screen.scroll),
        Transaction("JI", "sign in, which is not needed here", "J[IJ].*", screen.sign_in),
        Transaction("JO", "sign out and leave", r"JO\*?", screen.sign_out),
    ],
}
# fmt: on
TRANSACTIONS = [transaction for topic in TOPICS.values() for transaction in topic]
