"""The person knew what to type, and it came out wrong."""

import re

from cryptic_shell.next_step.layouts import on_qwerty
from cryptic_shell.next_step.rule import rule
from cryptic_shell.next_step.scene import Scene
from cryptic_shell.next_step.vocabulary import nearest
from cryptic_shell.surroundings.git.repository import read_refs
from cryptic_shell.surroundings.sources.make import read_targets
from cryptic_shell.surroundings.sources.npm import read_scripts

_PASTED_PROMPT = re.compile(r"(?:\(\S+\) )?(?:[$%❯➜›»λ]|\S+@\S+(?: \S+)? ?[$%#]) +")
_PLAIN_QUOTES = str.maketrans("“”„‘’\N{NO-BREAK SPACE}", '"""\'\' ')
_LONG_DASH = re.compile(r"(?<!\S)-?[–—−]-?(?P<name>[A-Za-z][\w-]*)")
_LONGEST_CLUSTER = 3  # letters, as in `-lah`; a longer word after one dash may be a long option
_USUAL_OPTIONS = {"--help", "--version", "--all"}  # a manual may lack them
_BAD_USAGE = r"unknown|unrecognized|invalid|illegal|unexpected|no such|not a|usage"


@rule(chance=0.95, respells=True)
def pasted_prompt(scene: Scene) -> str | None:
    """`$ ls -l`"""
    prompt = _PASTED_PROMPT.match(scene.line)
    return scene.line[prompt.end() :] if prompt else None


@rule(chance=0.95, respells=True)
def word_processor(scene: Scene) -> str | None:
    """`git log —oneline`, `grep “a b”`"""

    def plain_dashes(found: re.Match[str]) -> str:
        name = found["name"]
        is_long = f"--{name}" in _options(scene) or len(name) > _LONGEST_CLUSTER
        return f"--{name}" if is_long else f"-{name}"

    # What stands in real quotes is meant as it is.
    pieces = re.split(r"""("[^"]*"|'[^']*')""", scene.line)
    for at in range(0, len(pieces), 2):
        pieces[at] = _LONG_DASH.sub(plain_dashes, pieces[at].translate(_PLAIN_QUOTES))
    line = "".join(pieces)
    leaves_quote_open = line.count("'") % 2 > scene.line.count("'") % 2  # as in Ann’s
    return None if leaves_quote_open else line


@rule(chance=0.95, respells=True)
def caps_lock(scene: Scene) -> str | None:
    """`GIT STATUS`, `Git status`"""
    program = scene.texts[0]
    if not scene.is_not_found or not scene.vocabulary.is_program(program.lower()):
        return None
    was_let_go = scene.line[len(program) :].islower()
    if program.isupper() and not was_let_go:
        return scene.line.swapcase()
    return scene.replacing(scene.words[0], program.lower())


@rule(chance=0.9, respells=True)
def other_layout(scene: Scene) -> str | None:
    """`пше ыефегы`, `git ыефегы`"""
    vocabulary = scene.vocabulary
    if scene.is_not_found:
        for line in on_qwerty(scene.line):
            program, second, *_ = *line.split(), ""
            # Latin letters may be a slip, or a program that is not installed.
            is_plain = not scene.texts[0].isascii() or second in vocabulary.subcommands(program)
            if is_plain and vocabulary.is_program(program):
                return line
    elif len(scene.words) > 1 and not scene.texts[1].isascii():
        for word in on_qwerty(scene.texts[1]):
            if word in vocabulary.subcommands(scene.program):
                return scene.replacing(scene.words[1], word)
    return None


@rule(chance=0.9)
def doubled_words(scene: Scene) -> str | None:
    """`git git status`, `git clone git clone URL`, `git commit commit`"""
    texts, words = scene.texts, scene.words
    if scene.program in ("man", "which", "echo") or scene.is_not_found:  # `man man` is sound
        return None
    for start, length in ((0, 1), (0, 2), (1, 1)):  # in words, for the three examples
        again = start + length
        if texts[start:again] != texts[again : again + length] or len(texts) <= again:
            continue
        if start == 0 and scene.path(texts[again]).exists():  # `make make`, `cat cat`
            continue
        if start == 0 or texts[1] in scene.vocabulary.subcommands(scene.program):
            return scene.line[: words[start].start] + scene.line[words[again].start :]
    return None


@rule(chance=0.88, respells=True)
def misplaced_space(scene: Scene) -> str | None:
    """`gi tstatus`, `gits tatus`, `cd..`, `gitstatus`, `g it status`"""
    if not scene.is_not_found:
        return None
    first, vocabulary = scene.words[0], scene.vocabulary
    for last in reversed(scene.words[:2]):
        joined = scene.line[first.start : last.end].replace(" ", "")
        if last is not first and vocabulary.is_program(joined):
            return scene.replacing(first, joined, through=last)
        # Between two words, a space that has moved has gone only a key's way.
        cuts = range(len(joined) - 1, 1, -1)
        if last is not first:
            cuts = range(len(first.typed) + 1, len(first.typed) - 2, -2)
        for cut in cuts:
            program, argument = joined[:cut], joined[cut:]
            if vocabulary.is_program(program) and _is_argument(scene, program, argument):
                return scene.replacing(first, f"{program} {argument}", through=last)
    return None


@rule(chance=0.88)
def space_in_option(scene: Scene) -> str | None:
    """`ls - l`, `git commit -- amend`"""
    if not scene.may_say(_BAD_USAGE + "|cannot access|did not match"):
        return None
    for word, following in zip(scene.words[1:], scene.words[2:], strict=False):
        if word.typed not in ("-", "--") or scene.path(following.text).exists():
            continue
        option, known = word.typed + following.typed, _options(scene)
        if option in known or (word.typed == "-" and {f"-{key}" for key in option[1:]} <= known):
            return scene.replacing(word, option, through=following)
    return None


@rule(chance=0.88)
def space_in_subcommand(scene: Scene) -> str | None:
    """`git sta tus`, `git commit-m`, `npm rundev`"""
    subcommands = scene.vocabulary.subcommands(scene.program)
    if len(scene.words) < 2 or scene.texts[1] in subcommands or not scene.may_blame(scene.texts[1]):
        return None
    if (joined := "".join(scene.texts[1:3])) in subcommands:
        return scene.replacing(scene.words[1], joined, through=scene.words[2])
    typed = scene.words[1].typed
    for subcommand in sorted(subcommands, key=len, reverse=True):
        rest = typed.removeprefix(subcommand)
        is_option = re.fullmatch(r"-[a-zA-Z]{1,2}|--[a-z-]+", rest)
        if rest != typed and (is_option or _is_name_here(scene, rest)):
            return scene.replacing(scene.words[1], f"{subcommand} {rest}")
    return None


@rule(chance=0.9, respells=True)
def one_dash(scene: Scene) -> str | None:
    """`git commit -amend`"""
    if scene.program in ("find", "java", "go", "gcc", "cc", "clang"):  # theirs have one dash
        return None
    for word in scene.words[1:]:
        if re.fullmatch(r"-[a-z][a-z-]{3,}(=.*)?", word.text):
            option, known = word.text.partition("=")[0], _options(scene)
            if option not in known and f"-{option}" in known | _USUAL_OPTIONS:
                return scene.replacing(word, f"-{word.typed}")
    return None


@rule(chance=0.7, respells=True)
def mistyped_program(scene: Scene) -> str | None:
    """`gti statsu`"""
    if not scene.is_not_found:
        return None
    meant = scene.vocabulary.meant_program(*scene.texts[:2])
    return meant and scene.replacing(scene.words[0], meant)


@rule(chance=0.7, respells=True)
def mistyped_subcommand(scene: Scene) -> str | None:
    """`cargo biuld`, `git stash pip`"""
    command = scene.program
    for word in scene.words[1:3]:
        meant = scene.vocabulary.meant_subcommand(command, word.text)
        if meant and scene.may_blame(word.text):
            return scene.replacing(word, meant)
        command += f" {word.text}"
    return None


@rule(chance=0.65, respells=True)
def mistyped_option(scene: Scene) -> str | None:
    """`git log --onelien`"""
    for word in scene.words[1:]:
        option = word.typed.partition("=")[0]
        if not option.startswith("--") or not scene.may_blame(option[2:]):
            continue
        known = _options(scene)
        is_abbreviation = any(each.startswith(option) for each in known)
        if not is_abbreviation and (meant := nearest(option, known)):
            return scene.replacing(word, meant + word.typed.removeprefix(option))
    return None


def _options(scene: Scene) -> set[str]:
    return scene.vocabulary.options(scene.command) or scene.vocabulary.options(scene.program)


def _is_argument(scene: Scene, program: str, word: str) -> bool:
    """Whether `word` plainly belongs after `program`."""
    if word.startswith("-"):  # but `docker-compose` and `ssh-add` are programs of their own
        known = scene.vocabulary.options(program)
        is_cluster = len(word) <= 1 + _LONGEST_CLUSTER and all(f"-{k}" in known for k in word[1:])
        return word in known or is_cluster
    return word in scene.vocabulary.subcommands(program) or _is_name_here(scene, word)


def _is_name_here(scene: Scene, word: str) -> bool:
    """Whether it is a path, a task or a branch."""
    folder = str(scene.folder)
    refs = read_refs(folder)
    branches = refs.branches if refs else ()
    names = (*branches, *read_scripts(folder), *read_targets(folder))
    return word in names or (word != "" and scene.path(word).exists())
