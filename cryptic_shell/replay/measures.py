"""Replaying one log to one contestant, and the percentages that come of it."""

from collections import defaultdict
from collections.abc import Sequence

from cryptic_shell.base.command import Command
from cryptic_shell.base.suggestion import SHOWN
from cryptic_shell.base.text import shared_start
from cryptic_shell.replay.keys import keys_needed, plain_typing
from cryptic_shell.replay.peers import Nothing
from cryptic_shell.replay.protocol import Turn
from cryptic_shell.segment.segmenter import Segmenter

Tally = defaultdict[str, float]
Figures = dict[str, float]
LEGEND = {
    "saved": "keys that you need not press, if you take words and erase as best you can",
    "plain": "the same, if you press Right only when the whole ghost is right",
    "wrong": "wrong ghosts that you then see in a command; a count, and lower is better",
    "acsr": "how much of the line is shown right, averaged over its keys",
    "mcsr": "the most that is shown right in the line's first two thirds",
    "racsr": "as acsr, for the part after the words already typed",
    "next1": "lines guessed before any key",
    "next5": "lines among five such guesses",
    "fixed": "typos whose first fix is right",
    "caught": "typos whose fix is right and sure enough to be shown",
    "alarms": "good lines taken for typos; lower is better",
}
MEASURES = tuple(LEGEND)


def play(
    contestant: Nothing,
    training: Sequence[Command],
    turns: Sequence[Turn],
    frozen: bool,
    words: Segmenter,
) -> Tally:
    tally: Tally = defaultdict(float)
    sessions = {command.session for command in training}
    for command, typed, meant in turns:
        # A session that is new goes on from the last one, as a prompt that is opened again does.
        at = Command(
            "", cwd=command.cwd, session=command.session if command.session in sessions else None
        )
        if meant:
            _typo(tally, contestant, command.text, meant, at)
        if typed:
            _command(tally, contestant, command.text, typed, at, words)
            if typed != command.text:
                _typo(tally, contestant, typed, command.text, at)
        if not frozen:
            contestant.learn(command)
            sessions.add(command.session)
    return tally


def figures(tally: Tally) -> Figures:
    wholes = {"saved": "characters", "plain": "characters", "fixed": "typos", "caught": "typos"}
    shares = {
        name: 100 * tally[name] / max(tally[wholes.get(name, "commands")], 1) for name in MEASURES
    }
    shares["wrong"] /= 100
    return {"commands": int(tally["commands"]), "typos": int(tally["typos"]), **shares}


def _typo(tally: Tally, contestant: Nothing, typed: str, meant: str, at: Command) -> None:
    fix = contestant.correct(typed, at)
    tally["typos"] += 1
    if fix and fix.text == meant:
        tally["fixed"] += 1
        tally["caught"] += fix.confidence >= SHOWN


def _command(
    tally: Tally, contestant: Nothing, line: str, typed: str, at: Command, words: Segmenter
) -> None:
    ghosts = [contestant.suggest(line[:n], at) for n in range(len(line))]
    outputs = [ghost.text if ghost else line[:n] for n, ghost in enumerate(ghosts)] + [line]
    if typed != line:
        same = shared_start(typed, line)
        outputs[same + (same < len(typed)) :] = [
            _mended(contestant, typed[:n], at, n == len(typed))
            for n in range(same + (same < len(typed)), len(typed) + 1)
        ]
    right = [shared_start(output, line) for output in outputs[1:]]
    cuts = [0, *words.cuts(line)]
    done = [max(cut for cut in cuts if cut <= n) for n in range(1, len(right) + 1)]
    upcoming, alarm = contestant.upcoming(at), contestant.correct(line, at)
    tally["commands"] += 1
    tally["characters"] += len(line)
    tally["saved"] += len(line) - keys_needed(line, ghosts)
    keys, wrong = plain_typing(line, ghosts)
    tally["plain"] += len(line) - keys
    tally["wrong"] += wrong
    tally["acsr"] += sum(right) / len(right) / len(line)
    tally["mcsr"] += max(right[: max(2 * len(line) // 3, 1)]) / len(line)
    tally["racsr"] += sum(
        max(r - d, 0) / (len(line) - d) for r, d in zip(right, done, strict=True)
    ) / len(right)
    tally["next1"] += line in upcoming[:1]
    tally["next5"] += line in upcoming
    tally["alarms"] += bool(alarm and alarm.confidence >= SHOWN)


def _mended(contestant: Nothing, typed: str, at: Command, finished: bool) -> str:
    """What is shown for text with a typo in it: the fix if there is one, then its completion."""
    fix = contestant.correct(typed, at, finished)
    text = fix.text if fix and fix.confidence >= SHOWN else typed
    ghost = None if finished else contestant.suggest(text, at)
    return ghost.text if ghost else text
