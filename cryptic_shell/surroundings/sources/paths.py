"""Files and folders, offered a folder at a time. path_weights.py weighs them."""

import os
from functools import cache
from itertools import islice

from cryptic_shell.surroundings.dead import READ_KINDS, logical
from cryptic_shell.surroundings.habits import PathHabits
from cryptic_shell.surroundings.line.places import WordPlace
from cryptic_shell.surroundings.snapshot import DiskSnapshot
from cryptic_shell.surroundings.sources.path_weights import EntryWeigher, PathQuery
from cryptic_shell.surroundings.sources.source import NOTHING, Offer

TABLE_CHANCE = 0.85  # what `PathHabits` says of a path that the table calls read, before any run
LEARNT_SHARE = 0.7  # of an unknown command's arguments that are paths; habits count only those
MOST_OFFERED = 300  # entries at once, which take a few milliseconds to weigh
MOST_NEWEST = 50  # of a larger folder, until the first letters narrow it


def offer(snapshot: DiskSnapshot, query: PathQuery) -> Offer:
    """The entries of one folder, sorted and spelled as they would be typed."""
    join = logical if "destination" in query.takes.kinds else os.path.join
    path = join(query.folder, query.before).rstrip("/") or "/"
    listing = snapshot.listing(path)
    if listing is None:
        return NOTHING
    weigher = EntryWeigher(snapshot, query, path, listing)
    chance = weigher.fit.required if listing.is_complete else 0.0
    if listing.size <= MOST_OFFERED:
        entries = [*listing.names, *weigher.deleted()[:MOST_OFFERED]]
        return Offer(sorted(weigher.weigh(entries) + weigher.ways_out()), chance)

    @cache
    def part(indexes: range) -> Offer:
        return Offer(sorted(weigher.weigh(listing.names[indexes.start : indexes.stop])), chance)

    def narrow(typed: str) -> Offer | None:
        # The shortest beginning that will do, so that one list serves the rest of the word.
        for length in range(1, len(typed) + 1):
            indexes = listing.starting(typed[:length])
            if len(indexes) <= MOST_OFFERED:
                return part(indexes)
        return None

    newest_first = filter(listing.has, weigher.examined or listing.names)
    newest = list(islice(newest_first, MOST_NEWEST))
    return Offer(sorted(weigher.weigh(newest)), narrow=narrow)


def on_cdpath(snapshot: DiskSnapshot, query: PathQuery) -> list[Offer]:
    """The folders that `cd` would find by CDPATH."""
    if query.before.startswith(("/", "./", "../")):
        return []
    offers = []
    for start in snapshot.shell.cdpath:
        if start.startswith("/"):
            there = query._replace(folder=start, is_second_choice=True)
            offers.append(Offer(offer(snapshot, there).names))
    return offers


def required(usually: float, place: WordPlace, habits: PathHabits) -> float:
    """An offer's `required`, corrected by how this user's runs of the command have gone."""
    kinds = place.takes.kinds
    if usually and "any" in kinds:
        return max(usually, LEARNT_SHARE * habits.chance_of_existing(place, is_read=False))
    if READ_KINDS.isdisjoint(kinds):
        return usually
    return usually * min(1.0, habits.chance_of_existing(place, is_read=True) / TABLE_CHANCE)
