"""The lines of a booking that are only text: names, contacts, requests, remarks and payment."""

import re
from dataclasses import replace

from cryptic_shell.hosts.practice.area import Refusal, WorkArea, known_airline, numbers_in
from cryptic_shell.hosts.practice.booking import Element
from cryptic_shell.language.dates import written

_CARD_DIGITS_BUT_THE_LAST_FOUR = re.compile(r"\d(?=\d{4})")


def names(area: WorkArea, text: str) -> list[str]:
    """`text` is one family, 2SILVA/ANA MS/RUI MR, or several: 1SILVA/ANA MS 1COSTA/RUI MR."""
    added = []
    for family in re.split(r" (?=\d+[A-Z][^/()]*/)", text):
        parts = re.fullmatch(r"(\d+)([^/]+)/(.*)", family)
        if not parts:
            raise Refusal("CHECK FORMAT")
        count, surname, given = parts.groups()
        # A slash inside brackets, as in (CHD/01JAN20), parts no names.
        people = [name.strip() for name in re.split(r"/(?![^(]*\))", given)]
        if len(people) != int(count) or not all(people):
            raise Refusal("CHECK NUMBER IN PARTY")
        added += [Element("NM", f"{surname.strip()}/{name}") for name in people]
    return area.change(area.booking.adding(*added))


def change_name(area: WorkArea, line: str, name: str) -> list[str]:
    (old,) = area.lines(line)
    if old.kind != "NM":
        raise Refusal("CHECK PASSENGER NUMBER")
    if "/" not in name:  # only the given name changes
        name = f"{old.text.split('/')[0]}/{name}"
    return area.change(area.booking.changing(old, Element("NM", name)))


def contact(area: WorkArea, code: str, text: str) -> list[str]:
    if text[0].isalpha() and "@" not in text:  # in AP MAD 5550100 the M is no part of the code
        code, text = "AP", code[2:] + text
    return _add(area, "AP", f"{code} {text.strip()}")


def ticketing_plan(area: WorkArea, plan: str, day: str) -> list[str]:
    return _add(area, "TK", f"TK {plan}{written(area.day(day), padded=True)}")


def received_from(area: WorkArea, who: str) -> list[str]:
    return area.change(replace(area.booking, received_from=who))


def service_request(area: WorkArea, service: str, details: str) -> list[str]:
    booking = area.open_booking()
    if not booking.segments:
        raise Refusal("NEED ITINERARY")
    if passengers := re.search(r"/P(\d\d?(?:[,-]\d\d?)*)$", details):
        if not booking.names:
            raise Refusal("NEED NAME")
        if max(numbers_in(passengers[1])) > len(booking.names):
            raise Refusal("CHECK PASSENGER ASSOCIATION")
    airline = booking.segments[0].flight.airline
    return _add(area, "SSR", f"SSR {service} {airline} HK1 {details.lstrip('-')}".rstrip())


def seat(area: WorkArea, wish: str) -> list[str]:
    return service_request(area, "RQST", wish)


def frequent_flyer(area: WorkArea, airline: str, number: str) -> list[str]:
    return _add(area, "SSR", f"SSR FQTV {known_airline(airline)} HK/ {airline}{number}")


def note_to_airline(area: WorkArea, airline: str, text: str) -> list[str]:
    if airline != "YY":  # which is every airline
        known_airline(airline)
    return _add(area, "OSI", f"OSI {airline} {text.strip()}")


def remark(area: WorkArea, code: str, text: str) -> list[str]:
    return _add(area, "RM", f"{code} {text.strip()}")


def payment(area: WorkArea, form: str) -> list[str]:
    area.open_booking()
    return _add(area, "FP", "FP " + _CARD_DIGITS_BUT_THE_LAST_FOUR.sub("X", form))


def ticket_detail(area: WorkArea, code: str, text: str) -> list[str]:
    """Commission (FM) or an endorsement (FE)."""
    area.open_booking()
    return _add(area, code, f"{code} {text.strip()}")


def validating_airline(area: WorkArea, airline: str) -> list[str]:
    return ticket_detail(area, "FV", known_airline(airline))


def _add(area: WorkArea, kind: str, text: str) -> list[str]:
    return area.change(area.booking.adding(Element(kind, text)))
