"""Ghosts in simulated bookings, with the host's replies in view: `python -m benchmarks.bookings`.

First bookings are those of a newcomer in `cryptic practice`, who has only the demo's model: other
cities, other passengers, another office. They are scripted apart from the simulated agent that the
mixer is fitted on. Old hands are such agents, with seeds that it was not fitted on.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from random import Random

from cryptic_shell import Command, Engine
from cryptic_shell.base.files import shipped
from cryptic_shell.base.parallel import in_processes
from cryptic_shell.hosts.practice.hints import WELCOME
from cryptic_shell.hosts.practice.host import PracticeHost
from cryptic_shell.language.dates import written
from cryptic_shell.language.formats import Formats
from cryptic_shell.language.language import Language
from cryptic_shell.language.places import big_places
from cryptic_shell.replay.keys import glancing_keys, keys_needed, plain_typing
from tools.simulate.log import day_of, exchanges

NEWCOMERS = range(1, 13)  # seeds
BOOKINGS = 3  # of each newcomer
OLD_HANDS = range(1, 9)
HISTORY, TYPED = 1900, 100  # entries of each old hand
TODAY = date(2027, 1, 11)
AMADEUS = Language.named("amadeus")

SURNAMES = "GARCIA OKAFOR LINDQVIST TANAKA MURPHY NOVAK HADDAD DUBOIS ROSSI SCHMIDT PATEL COSTA"
GIVEN = "ANA MS,JOSE MR,CHIDI MR,ELSA MRS,KENJI MR,AOIFE MS,PETR MR,LEILA MS,MARC MR,GIULIA MRS"


def run() -> None:
    sums = sum(in_processes(first_bookings, NEWCOMERS), Counter())
    print(f"\nThe first {BOOKINGS} bookings of {len(NEWCOMERS)} simulated newcomers, on the demo")
    print("| ghosts | wholly right % | fit no format | hold another's name or number | plain % |")
    right = _percent(sums["right"], sums["ghosts"])
    plain = _percent(sums["characters"] - sums["plain"], sums["characters"])
    print(f"| {sums['ghosts']} | {right} | {sums['unfit']} | {sums['foreign']} | {plain} |")

    print(f"\n{len(OLD_HANDS)} simulated agents, after {HISTORY:,} entries each")
    print("| language | replies | glance | saved | plain | wrong |")
    for language, replies in (("amadeus", True), ("amadeus", False), (None, True), (None, False)):
        sums = sum(in_processes(partial(old_hand, language, replies), OLD_HANDS), Counter())
        characters = sums["characters"]
        saved = [_percent(characters - sums[k], characters) for k in ("glance", "saved", "plain")]
        cells = [language or "none", "seen" if replies else "unseen", *saved]
        print("|", " | ".join(cells), f"| {sums['wrong'] / sums['entries']:.1f} |", flush=True)


def first_bookings(seed: int) -> Counter[str]:
    engine, host = Engine.load(shipped("demo.model")), PracticeHost(TODAY, seed)
    ask = partial(engine.suggest, session="practice", surroundings=Formats(AMADEUS, TODAY))
    habits = _demo_habits(engine)
    engine.observe("\n".join(WELCOME), session="practice")
    counts: Counter[str] = Counter()
    own_words: set[str] = set()
    for line in newcomers_entries(Random(seed), host):
        ghosts = [ask(line[:typed]) for typed in range(len(line))]
        counts += _keys(line, ghosts)
        own_words |= _personal_words(line)
        for ghost in filter(None, ghosts):
            if AMADEUS.normal(ghost.text) in habits and not line.startswith(ghost.text):
                continue
            counts["ghosts"] += 1
            counts["right"] += line.startswith(ghost.text)
            counts["unfit"] += not AMADEUS.is_well_formed(ghost.text, finished=False)
            counts["foreign"] += bool(_personal_words(ghost.text) - own_words)
        reply = "\n".join(host.answer(line))
        engine.learn(Command(line, not AMADEUS.is_rejection(reply), session="practice"))
        engine.observe(reply, session="practice")
        own_words.add(host.area.booking.locator or "")
    return counts


def newcomers_entries(random: Random, host: PracticeHost) -> Iterator[str]:
    """Each is given to the host before the next is drawn."""
    places = list(big_places())[:80]
    agent = random.choice(["JOSE", "ANA", "MK", "PAX"])
    for surname in random.sample(SURNAMES.split(), BOOKINGS):
        origin, destination = _two_cities(random, places)
        out = TODAY + timedelta(random.randint(10, 200))
        party = random.sample(GIVEN.split(","), random.choice([1, 1, 2, 2, 3]))
        yield f"AN{written(out)}{origin}{destination}"
        yield f"SS{len(party)}Y{random.randint(1, 4)}"
        if random.random() < 0.5:
            yield f"ACR{written(out + timedelta(random.randint(2, 14)))}"
            yield f"SS{len(party)}Y{random.randint(1, 4)}"
        yield f"NM{len(party)}{surname}/{'/'.join(party)}"
        yield f"AP {origin} {random.randrange(10**6, 10**9)}"
        if random.random() < 0.5:
            yield f"APE-{party[0].split()[0]}.{surname}@EXAMPLE.COM"
        yield random.choice(["TKOK", "TKOK", f"TKTL{written(out - timedelta(7))}"])
        yield from (f"RF{agent}", "ER")
        locator = host.area.booking.locator
        yield from random.choice(
            [["IG"], ["FXP", f"RF{agent}", "ET"], ["IG", f"RT{locator}", "IG"]]
        )


def old_hand(language: str | None, sees_replies: bool, seed: int) -> Counter[str]:
    work = exchanges(seed, HISTORY + TYPED)
    engine = Engine.train([exchange.command for exchange in work[:HISTORY]], language)
    counts: Counter[str] = Counter()
    for command, reply, _ in work[HISTORY:]:
        if command.ok:
            formats = Formats(AMADEUS, day_of(command)) if language else None
            ask = partial(engine.suggest, session=command.session, surroundings=formats)
            counts += _keys(command.text, [ask(command.text[:k]) for k in range(len(command.text))])
        engine.learn_all([command])
        if sees_replies:
            engine.observe(reply, session=command.session)
    return counts


def _two_cities(random: Random, places: list[str]) -> list[str]:
    while True:
        pair = random.sample(places, 2)
        if big_places()[pair[0]] != big_places()[pair[1]]:
            return pair


def _demo_habits(engine: Engine) -> set[str]:
    """The demo agent's office number and initials, and their starts: rightly offered, as habits."""
    lines = Counter(command.text for command in engine.forest.log.commands())
    habits = [line for line, times in lines.items() if line[:2] in ("AP", "RF") and times > 3]
    return {line[:end] for line in habits for end in range(3, len(line) + 1)}


def _personal_words(line: str) -> set[str]:
    """Less titles and the like, which are nobody's."""
    line = AMADEUS.normal(line)
    places = Formats(AMADEUS, TODAY).places(line)
    words = {line[word.start : word.end] for word in places if word.kind.is_personal}
    return words - {"MR", "MS", "MRS", *big_places()}


def _keys(line: str, ghosts) -> Counter[str]:
    plain, wrong = plain_typing(line, ghosts)
    saved, glance = keys_needed(line, ghosts), glancing_keys(line, ghosts)
    return Counter(
        entries=1, characters=len(line), plain=plain, wrong=wrong, saved=saved, glance=glance
    )


def _percent(part: float, whole: float) -> str:
    return f"{100 * part / whole:.1f}"


if __name__ == "__main__":
    run()
