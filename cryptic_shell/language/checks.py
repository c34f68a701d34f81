"""Checking a language that a user wrote. Each check raises ValueError, which says what is wrong."""

import re
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from cryptic_shell.base.files import DEEPEST
from cryptic_shell.language.codes import common_terms
from cryptic_shell.language.grammar import BUILT_IN, BUILT_IN_WORDS
from cryptic_shell.language.notation import PLACEHOLDER, parse, terms_in

_KEYS = {
    "version": int, "name": str, "case": str, "spaces": str, "free_text": list, "chain": str,
    "stand_ins": dict, "destructive": list, "changes": list, "private": list, "rejections": list,
    "usual": list, "codes": dict, "terms": dict, "words": dict, "fields": list, "kinds": dict,
    "ends": list, "screens": list,
}  # fmt: skip
_CODE_KEYS = {"says": str, "takes": str, "changes": bool}
_FIELD_KEYS = {"pattern": str, "after": str, "kind": str, "says": str}
_KIND_KEYS = {
    "from": list, "offers": str, "after": str, "before": str, "only": bool, "shown": bool,
    "counts_down": bool, "lasts": bool, "personal": bool,
}  # fmt: skip
_SCREEN_KEYS = {"title": str, "rows": list, "needs": str, "invites": str, "closes": bool}
_CHOICES = {"case": ("exact", "upper"), "spaces": ("learn", "separate", "ignore")}
_FIELD_KINDS = ("text", "date", "place")
_TOML_TYPES = {
    int: "a whole number",
    str: "a string",
    list: "a list",
    dict: "a table",
    bool: "true or false",
}


def check(data: dict[str, Any]) -> None:
    _check_table(data, _KEYS, "")
    for key, choices in _CHOICES.items():
        if data.get(key, choices[0]) not in choices:
            raise ValueError(f"'{key}' must be one of {', '.join(choices)}")
    for key in ("free_text", "destructive", "changes", "private", "rejections", "ends"):
        for pattern in data.get(key, ()):
            _compiled(key, pattern)
    if data.get("chain") and _compiled("chain", data["chain"]).match(""):
        raise ValueError("'chain' must not match an empty text")
    for typed, meant in data.get("stand_ins", {}).items():
        if not isinstance(meant, str) or len(typed) != 1 or len(meant) != 1:
            raise ValueError(f"stand-in '{typed}' must be one character that stands for one other")
    _check_words(data.get("words", {}))
    _check_codes(data)
    for field in data.get("fields", ()):
        _check_field(field)
    _check_kinds(data)
    for screen in data.get("screens", ()):
        _check_screen(screen)


def _check_table(table: Mapping[str, Any], keys: Mapping[str, type], where: str) -> None:
    for key, value in table.items():
        if key not in keys:
            raise ValueError(f"unknown key '{key}'{where}: the keys are {', '.join(keys)}")
        if type(value) is not keys[key]:
            raise ValueError(f"'{key}'{where} must be {_TOML_TYPES[keys[key]]}")


def _check_words(lists: Mapping[str, Any]) -> None:
    for name, words in lists.items():
        if not isinstance(words, dict) or not all(isinstance(said, str) for said in words.values()):
            raise ValueError(f"words '{name}' must be a table of words and what they mean")


def _check_codes(data: dict[str, Any]) -> None:
    codes, common = data.get("codes", {}), common_terms()
    terms = common["terms"] | data.get("terms", {})
    known = {*BUILT_IN, *terms, *common["words"], *data.get("words", {})}
    for name, form in data.get("terms", {}).items():
        _check_format(form, f"term '{name}'", known)
    _check_nesting({name: terms_in(form) for name, form in terms.items()})
    for code, value in codes.items():
        if isinstance(value, dict) and "says" in value:
            _check_table(value, _CODE_KEYS, f" in code '{code}'")
            _check_format(value.get("takes", ""), f"code '{code}'", known)
        elif not isinstance(value, str):
            raise ValueError(
                f"the meaning of code '{code}' must be a string, or a table with 'says'"
            )
    for code in data.get("usual", ()):
        if not isinstance(code, str) or code not in codes:
            raise ValueError(f"{code!r} in 'usual' is not one of the codes")


def _check_nesting(inner_terms: Mapping[str, list[str]]) -> None:
    try:
        innermost_first = list(TopologicalSorter(inner_terms).static_order())
    except CycleError as error:
        raise ValueError(f"term '{error.args[1][0]}' contains itself") from None
    depths: dict[str, int] = {}
    for name in innermost_first:
        depths[name] = 1 + max((depths[inner] for inner in inner_terms.get(name, ())), default=0)
        if depths[name] > DEEPEST:
            raise ValueError(f"the terms of '{name}' are nested more than {DEEPEST} deep")


def _check_kinds(data: dict[str, Any]) -> None:
    common = common_terms()
    lists = {"", *BUILT_IN_WORDS, *common["words"], *data.get("words", {})}
    terms = {*common["terms"], *data.get("terms", {}), *lists}
    for name, kind in data.get("kinds", {}).items():
        if not isinstance(kind, dict):
            raise ValueError(f"kind '{name}' must be a table")
        _check_table(kind, _KIND_KEYS, f" in kind '{name}'")
        if name not in terms:
            raise ValueError(f"kind '{name}' is in neither 'terms' nor 'words'")
        if kind.get("offers", "") not in lists:
            raise ValueError(f"kind '{name}' offers '{kind['offers']}', which is not in 'words'")
        if not all(isinstance(fact, str) for fact in kind.get("from", ())):
            raise ValueError(f"'from' in kind '{name}' must be a list of strings")


def _check_screen(screen: object) -> None:
    if not isinstance(screen, dict) or "title" not in screen:
        raise ValueError("each of 'screens' must be a table with a title")
    _check_table(screen, _SCREEN_KEYS, " in a screen")
    for pattern in (screen["title"], *screen.get("rows", ())):
        _compiled("screens", pattern)


def _check_format(form: object, owner: str, known: set[str]) -> None:
    if not isinstance(form, str):
        raise ValueError(f"{owner} must be a string")
    try:
        parse(form)
    except ValueError as error:
        raise ValueError(f"bad format of {owner}: {error}") from None
    if unknown := [term for term in terms_in(form) if term not in known]:
        raise ValueError(f"{owner} names <{unknown[0]}>, which is in neither 'terms' nor 'words'")


def _check_field(field: object) -> None:
    if not isinstance(field, dict) or "pattern" not in field:
        raise ValueError("each of 'fields' must be a table with a pattern")
    for key, value in field.items():
        if key in _FIELD_KEYS and not isinstance(value, str):
            raise ValueError(f"a field's '{key}' must be a string")
    _check_table(field, _FIELD_KEYS, " in a field")
    if field.get("kind", "text") not in _FIELD_KINDS:
        raise ValueError(f"a field's 'kind' must be one of {', '.join(_FIELD_KINDS)}")
    _compiled("after", field.get("after", ""))
    needed = (
        ["day", "month"]
        if field.get("kind") == "date"
        else PLACEHOLDER.findall(field.get("says", ""))
    )
    groups = _compiled("fields", field["pattern"]).groupindex
    if missing := [name for name in needed if name not in groups]:
        raise ValueError(f"pattern '{field['pattern']}' needs a group (?P<{missing[0]}>...)")


def _compiled(key: str, pattern: object) -> re.Pattern[str]:
    if not isinstance(pattern, str):
        raise ValueError(f"{pattern!r} in '{key}' must be a string")
    try:
        return re.compile(pattern)
    except RecursionError:
        raise ValueError(f"a pattern in '{key}' is nested more than {DEEPEST} deep") from None
    except (re.error, OverflowError) as error:
        raise ValueError(f"bad pattern '{pattern}' in '{key}': {error}") from None
