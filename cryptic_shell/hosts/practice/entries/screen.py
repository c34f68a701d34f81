"""Scrolling, and signing in and out."""

from cryptic_shell.hosts.practice.area import Refusal, WorkArea


def scroll(area: WorkArea, direction: str) -> list[str]:
    """Down, up, to the top or to the bottom."""
    if not area.pages:
        raise Refusal("NOTHING TO SCROLL")
    last = len(area.pages) - 1
    page = {"D": area.page + 1, "U": area.page - 1, "T": 0, "B": last}[direction]
    if page > last:
        raise Refusal("END OF DISPLAY")
    if page < 0:
        raise Refusal("TOP OF DISPLAY")
    area.page = page
    return area.pages[page]


def sign_in(area: WorkArea) -> list[str]:
    area.is_signed_in = True
    return ["SIGNED IN"]


def sign_out(area: WorkArea) -> list[str]:
    area.is_signed_in = False
    return ["SIGNED OUT"]
