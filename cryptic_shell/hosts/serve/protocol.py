"""The line protocol: a JSON request in, a JSON reply out. docs/serve.md is its reference."""

import math
import os
from collections.abc import Callable
from functools import lru_cache

from cryptic_shell.base.command import Command
from cryptic_shell.base.debug import log_fault
from cryptic_shell.base.patterns import BoundedPattern
from cryptic_shell.base.suggestion import Suggestion
from cryptic_shell.base.system.processes import is_running
from cryptic_shell.base.text import json_line
from cryptic_shell.errors import CrypticError
from cryptic_shell.hosts.serve import messages
from cryptic_shell.hosts.serve.messages import PROTOCOL, Message, flag, member, strings, typed_line
from cryptic_shell.language.language import Language
from cryptic_shell.session.background import reason
from cryptic_shell.session.options import METHODS, SessionOptions
from cryptic_shell.session.outcome import Outcome
from cryptic_shell.session.session import Session, StillLoading
from cryptic_shell.session.source import EngineSource

OPS = (
    *("suggest", "complete", "correct", "learn", "send", "settle", "forget", "withdraw", "hello"),
    *("shell", "observe", "segment", "recall", "language", "state", "fix", "best_lines", "pipes"),
)
GREETING = json_line({"protocol": PROTOCOL, "ops": OPS})
NEWS = json_line({"event": "news"})
MAX_LIMIT = 100  # suggestions in a reply
MAX_RECALLED = 10_000  # lines in a reply
_JUDGED = 2000  # characters of a suggestion in which a destructive entry is looked for

# For whoever runs a Conversation, in seconds.
IDLE_AFTER = 0.3  # with no request, before `use_idle_time`; keys come about 0.15 apart
IDLE_ROUND = 5.0  # between further calls of it
NEWS_ROUND = 0.01  # between calls of `news`, while it `awaits_news`; less than a screen's frame


class Conversation:
    """One client's requests. Each op is the method of its name."""

    def __init__(self, source: EngineSource, options: SessionOptions) -> None:
        self._source = source
        self._given = options  # on the command line
        self._session: Session | None = None
        self._refusal: str | None = None  # why `hello` failed
        self.client_pid = 0  # if it has said so, and we can see that process
        self.move_to_pipes: Callable[[], list[str]] | None = None  # set where that can be done
        self._wants_news = False

    @property
    def session(self) -> Session:
        """It starts with the first request, which may be a `hello` that asks for privacy."""
        if self._refusal:
            raise CrypticError(self._refusal)
        if not self._session:
            self._session = Session(self._source, self._given, waits=False)
        return self._session

    def close(self) -> None:
        session, self._session = self._session, None
        if session:
            session.close()

    def answer(self, line: bytes) -> str | None:
        """None if the request needs the engine, which is still loading: it must be given again."""
        reply: Message = {"id": None}
        try:
            request = messages.parsed(line)
            reply["id"] = messages.identifier(request)
            if member(request, "protocol", int, PROTOCOL) != PROTOCOL:
                raise CrypticError(f"this server speaks protocol {PROTOCOL} only")
            if (name := member(request, "op", str)) not in OPS:
                raise CrypticError(f"'op' must be one of {', '.join(OPS)}")
            op: Callable[[Message], Message] = getattr(self, name)
            reply |= op(request)
        except StillLoading:
            return None
        except CrypticError as error:
            reply["error"] = str(error)
        except Exception as error:  # a fault in prediction must not end the client's session
            log_fault("answering a request", error)
            reply["error"] = reason(error)
        if self._session and (warnings := self._session.warnings()):
            reply["warning"] = "; ".join(warnings)
        return json_line(reply)

    @property
    def awaits_news(self) -> bool:
        return self._wants_news and self._session is not None and self._session.news.is_on

    def news(self) -> str | None:
        """A line to send unasked, if the client should ask for its ghost again."""
        return NEWS if self.awaits_news and self.session.take_news() else None

    def use_idle_time(self) -> None:
        try:
            if self._session:
                self._session.search_ahead()
        except Exception as error:  # the request that meets it again will report it
            log_fault("searching ahead", error)

    # The terminal

    def hello(self, request: Message) -> Message:
        """Start a new session. If that fails nothing is recorded, as it may have been private."""
        self._refusal = "the last 'hello' failed"
        self._note_client(request)
        self._wants_news = flag(request, "news")
        session = Session(self._source, _options(request, self._given), waits=False)
        self.close()
        self._session, self._refusal = session, None
        session.engine()  # starts loading
        return {"pid": os.getpid()}

    def pipes(self, request: Message) -> Message:
        if not self.move_to_pipes:
            raise CrypticError("'pipes' is for a client of the shared server's socket")
        self._note_client(request)
        requests, replies = self.move_to_pipes()
        return {"requests": requests, "replies": replies}

    def _note_client(self, request: Message) -> None:
        pid = member(request, "pid", int, 0)
        # One that is not running may be in another namespace, and then tells us nothing.
        self.client_pid = pid if pid > 0 and is_running(pid) else 0

    def shell(self, request: Message) -> Message:
        self.session.surroundings.tell(
            home=member(request, "home", str, "") or None,
            **{kind: messages.folders(request, kind) for kind in ("path", "cdpath")},
            **{kind: strings(request, kind) for kind in ("aliases", "functions", "variables")},
        )
        return {}

    def observe(self, request: Message) -> Message:
        self.session.observe(member(request, "text", str))
        return {}

    # Questions

    def suggest(self, request: Message) -> Message:
        found = self.session.suggest(*typed_line(request))
        return {"suggestions": [self._row(found)] if found else []}

    def fix(self, request: Message) -> Message:
        text, cwd = typed_line(request)
        if not (found := self.session.fix(text, cwd)):
            return {"suggestions": []}
        return {"suggestions": [self._row(found.meant)], "of": found.wrong}

    def complete(self, request: Message) -> Message:
        limit = messages.limit(request, MAX_LIMIT)
        return self._menu(self.session.complete(*typed_line(request), limit))

    def best_lines(self, request: Message) -> Message:
        limit = messages.limit(request, MAX_LIMIT)
        return self._menu(self.session.best_lines(*typed_line(request), limit))

    def correct(self, request: Message) -> Message:
        limit = messages.limit(request, MAX_LIMIT)
        finished = member(request, "finished", bool, True)
        fixes = self.session.correct(*typed_line(request), finished)
        return {"suggestions": [self._row(fix) for fix in fixes[:limit]]}

    def segment(self, request: Message) -> Message:
        text = member(request, "text", str)
        return {"words": self.session.ask(lambda engine: engine.segment(text))}

    def recall(self, request: Message) -> Message:
        limit = messages.limit(request, MAX_RECALLED)
        return {"lines": self.session.ask(lambda engine: engine.recent_lines(limit))}

    def language(self, request: Message) -> Message:
        self.session.await_language()
        language = self.session.language
        return {"language": language.to_data(), "has_codes": bool(language.codes)}

    def state(self, request: Message) -> Message:
        if not self.session.engine():
            return {"state": ""}
        loader = self._source.loader
        return {"state": f"{os.getpid()}-{loader.generation}-{loader.changes}"}

    def _menu(self, lines: list[Suggestion]) -> Message:
        known = self.session.ask(lambda engine: [engine.was_typed(line.text) for line in lines])
        rows = [
            self._row(line) | {"known": is_known}
            for line, is_known in zip(lines, known, strict=True)
        ]
        return {"suggestions": rows}

    def _row(self, found: Suggestion) -> Message:
        # `word` is text, not an index, because clients count characters in different ways.
        return {
            "text": found.text,
            "word": found.text[: found.word_end],
            "confidence": math.floor(found.confidence * 10_000) / 10_000,
            "destructive": self.session.language.is_destructive(found.text[:_JUDGED]),
        }

    # Recording

    def learn(self, request: Message) -> Message:
        text, cwd = typed_line(request)
        command = Command(text, member(request, "ok", bool, True), cwd)
        indented, private = flag(request, "indented"), flag(request, "private")
        return {"recorded": self.session.learn(command, indented, private)}

    def send(self, request: Message) -> Message:
        text, cwd = typed_line(request)
        indented, private = flag(request, "indented"), flag(request, "private")
        return {"recorded": self.session.send(Command(text, cwd=cwd), indented, private)}

    def settle(self, request: Message) -> Message:
        if request.get("status") is None and request.get("output") is None:
            return self._take_verdict(request)
        cwd = messages.directory(request)
        withheld = [Command(line, cwd=cwd) for line in strings(request, "lines") or ()]
        private = flag(request, "private")
        return {"rejected": self.session.judge(_outcome(request), withheld, private)}

    def _take_verdict(self, request: Message) -> Message:
        """The form of `settle` for a client that judges lines itself."""
        failed = flag(request, "failed")
        ok = member(request, "ok", bool, True if failed else None)
        if ok and failed:
            return {"rejected": self.session.judge(Outcome(status=1))}
        self.session.settle(ok, succeeded=ok if request.get("failed") is False else None)
        return {"rejected": True} if failed else {}

    def withdraw(self, request: Message) -> Message:
        self.session.withdraw()
        return {}

    def forget(self, request: Message) -> Message:
        text = member(request, "text", str)
        if not text.strip():
            raise CrypticError("'text' is blank")
        return {"message": self.session.forget(text)}


def _outcome(settle: Message) -> Outcome:
    return Outcome(
        status=messages.optional(settle, "status", int),
        pipeline=messages.numbers(settle, "pipeline"),
        output=messages.optional(settle, "output", str),
        is_cut=flag(settle, "cut"),
        rejections=[_rejection(pattern) for pattern in strings(settle, "rejections") or ()],
    )


@lru_cache
def _rejection(pattern: str) -> BoundedPattern:
    try:
        return BoundedPattern(pattern, "a program's `rejections`")
    except ValueError as error:
        raise CrypticError(f"'rejections' has a bad pattern: {error}") from None


def _options(hello: Message, given: SessionOptions) -> SessionOptions:
    """Those of `hello`, over those of the command line. It cannot undo `--private`."""
    method = member(hello, "method", str, given.method)
    if method not in METHODS:
        raise CrypticError(f"'method' must be one of {', '.join(METHODS)}")
    language, default = (member(hello, name, str, "") for name in ("language", "default_language"))
    return SessionOptions(
        private=flag(hello, "private") or given.private,
        language=Language.named(language) if language else given.language,
        default_language=Language.named(default) if default else given.default_language,
        method=method,
        remote=flag(hello, "remote"),
        surroundings=member(hello, "surroundings", bool, True),
        program=member(hello, "program", str, ""),
    )
