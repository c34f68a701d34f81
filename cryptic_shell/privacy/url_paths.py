"""Keys in a URL's path: a stream's key, a webhook's address, a token in place of a login.

Most random text in a path only names something, so what stands before it decides.
"""

import re
from collections.abc import Iterator

from cryptic_shell.privacy.found import Secret
from cryptic_shell.privacy.looks import Looks, is_random, literal, looks

CUE = re.compile("://")

_URL = re.compile(r"""(?<![\w+])(?P<scheme>[\w+]++)://[^\s/?"']*+(?P<path>[^\s"'|;<>]*+)""")
# A part of the path, less a file's ending; or the stream's name, which SRT has in the query.
_SEGMENT = re.compile(r"(?:/|[?&]streamid=)(?P<text>[\w@+-]++)(?:\.(?P<ending>\w++))?")
_STREAMING = re.compile(r"(?i)rtmp\w{0,2}|rtsps?|srt|rist|whip")
_WEB = re.compile(r"(?i)https?|wss?|webcal")
# A word before a key that says so.
_SAYS_KEY = re.compile(
    r"(?i)hook|/t/|\b(?:(?:api|access|auth)?(?:key|token)|secret|auth|private|ping|push|notify"
    r"|trigger|invite|reset|magic|verify|confirm|ingest|publish|whip|heartbeat)\b"
)
# No record's id comes straight after an API's version: its collection would stand between.
_AFTER_VERSION = re.compile(r"/v\d+/$")
_AFTER_REVISION = re.compile(r"/(?:commits?|tree|blob|raw|archive|compare)/$")
# A collection such as /users/, or another place for an id that anyone may know.
_AFTER_PUBLIC = re.compile(
    r"(?i)/(?:\w*[^\Ws]s|[a-z]|file|track|album|artist|playlist|episode|show|channel|embed|watch"
    r"|video|image|post|item|user|project|address|tx|id)/$"
)
_GROUPED_CODE = re.compile(r"(?i)[a-z\d]{4}(?:-[a-z\d]{4}){3,}")  # k3v9-x2pq-7hhd-m4zt
_MIXED_CODE = re.compile(r"(?i)(?:[_-]*[a-z]+[_-]*\d+){3}|.*\d{6}.*[a-z]{4}")  # live_123456_abcd
_SHORTEST_KEY = 12  # characters
_SHORTEST_UNMARKED_KEY = 20  # characters, where nothing says that it is a key


def in_url_paths(line: str) -> Iterator[Secret]:
    for url in _URL.finditer(line):
        for segment in _SEGMENT.finditer(line, *url.span("path")):
            text = segment["text"]
            if len(text) < _SHORTEST_KEY:
                continue
            if _STREAMING.fullmatch(url["scheme"]):
                is_key = _is_code(text) or (_MIXED_CODE.match(text) and not segment["ending"])
            else:
                before = line[url.start() : segment.start("text")]
                is_key = _WEB.fullmatch(url["scheme"]) and _is_web_key(text, before)
            if is_key:
                yield Secret("credential in a URL", *segment.span("text"))


def _is_web_key(text: str, before: str) -> bool:
    if _AFTER_REVISION.search(before):
        return False
    if _SAYS_KEY.search(before + text) or _AFTER_VERSION.search(before):
        return _is_code(text)
    if len(text) < _SHORTEST_UNMARKED_KEY or _AFTER_PUBLIC.search(before):
        return False
    if looks(literal(text)) == Looks.DIGEST:
        return "://api." in before  # elsewhere it is a hash or an id
    return is_random(text) and not text.islower()


def _is_code(text: str) -> bool:
    """Whether `text` was made by a machine, unlike `Release-Notes-2024`."""
    if _GROUPED_CODE.fullmatch(text):
        return not text.replace("-", "").isdigit()
    parts = re.split("[-_@]", text)
    for part in [text, *parts]:
        grade = looks(literal(part))
        if grade == Looks.DIGEST or (grade > Looks.DIGEST and is_random(part)):
            return True
    return False
