"""The programs that the wrapper knows. docs/wrap.md tells users how to change or add to them."""

import re
from collections.abc import Sequence
from typing import NamedTuple, Protocol


class RowPattern(Protocol):
    """A regular expression. The user's own are BoundedPatterns, so that none can hang a key."""

    def search(self, text: str, /) -> re.Match[str] | None: ...
    def match(self, text: str, /) -> re.Match[str] | None: ...
    def fullmatch(self, text: str, /) -> re.Match[str] | None: ...


class Program(NamedTuple):
    """But for `title`, these are the keys of a table in the user's programs.toml."""

    title: str = ""  # of its table; empty for a program that has none
    names: Sequence[str] | None = None  # of its file, with wildcards; by default the title
    follow: bool = True  # it gets suggestions when it is started from a wrapped shell
    profile: str = ""  # by default the name that it was started by
    language: str = "plain"  # of a new profile
    remote: bool = False  # its commands run on another machine
    prompt: RowPattern | None = None  # its usual prompt; others are found by their shape
    continuation: RowPattern | None = None  # its prompt for a further line of the same entry
    wrap_mark: RowPattern | None = None  # what its editor puts between the rows of a long line
    rejections: Sequence[str] = ()  # patterns of the rows by which it refuses a line
    cover_grey: bool = False  # a sure ghost may hide its own grey suggestion
    runs_scripts: bool = False  # given a script, it is that script and not itself
    valued_options: Sequence[str] = ()  # its options whose value could be taken for a script

    @property
    def is_local_shell(self) -> bool:
        return self.language == "shell" and not self.remote


UNLISTED = Program()

# The rejections repeat some of the plain language's, since a profile keeps the language that it
# was made with.
SHIPPED_PROGRAMS = (
    Program(
        "bash",
        language="shell",
        prompt=re.compile(r".*[$#] "),
        runs_scripts=True,
        valued_options=["--rcfile", "--init-file", "-o", "+o", "-O", "+O"],
    ),
    Program(
        "fish",
        language="shell",
        cover_grey=True,
        runs_scripts=True,
        valued_options=["-C", "--init-command", "-f", "--features"],
    ),
    Program(
        "sh",
        names=["sh", "dash", "ash", "ksh", "mksh", "zsh", "csh", "tcsh"],
        follow=False,  # zsh has a plugin of its own, and the others mostly run scripts
        language="shell",
        continuation=re.compile(r"\w*> "),
    ),
    Program(
        "ssh",
        names=["ssh", "mosh-client", "telnet"],
        follow=False,
        language="shell",
        remote=True,
        prompt=re.compile(r".*\w@\w.*[$#%] "),
        continuation=re.compile(r"(?:[a-z]*quote|for|while|if|then|heredoc|pipe)?> "),
    ),
    Program(
        "python",
        names=["python", "python[23]", "python3.*", "Python", "pypy", "pypy3"],
        prompt=re.compile(">>> "),
        continuation=re.compile(r"\.\.\. "),
        wrap_mark=re.compile(r"\\ ?\n"),
        rejections=[r"^(SyntaxError|IndentationError|NameError)\b", r"^\w+Error: .* Did you mean"],
        runs_scripts=True,
        valued_options=["-W", "-X"],
    ),
    Program(
        "ipython",
        names=["ipython", "ipython3", "IPython"],
        prompt=re.compile(r"(?:\[\w+\] )?In \[\d+\]: "),
        continuation=re.compile(r" *\.{3,}: "),
        wrap_mark=re.compile(r"\n *⋮ "),
        rejections=[r"^(SyntaxError|IndentationError|NameError)\b", "^UsageError: .* not found"],
        cover_grey=True,
    ),
    Program(
        "node",  # its own grey text is never covered, since Enter runs that too
        names=["node", "nodejs"],
        prompt=re.compile("> "),
        continuation=re.compile(r"\.{3,} |\| "),
        rejections=[
            r"^(Uncaught:? )?(ReferenceError|SyntaxError)\b",
            "^(Uncaught:? )?TypeError: .* is not a function",
            "^Invalid REPL keyword",
        ],
        runs_scripts=True,
        valued_options=["-r", "--require", "--import"],
    ),
    Program(
        "sqlite3",
        prompt=re.compile("sqlite> "),
        continuation=re.compile(r"""[ (x\d'"`\[/*]*\.\.\.> """),
        rejections=["^(Parse error|Error: (unknown command|near |in prepare))"],
    ),
    Program(
        "psql",
        prompt=re.compile(r"[^\s=]+=[*!?]?[#>] "),
        continuation=re.compile(r"""[^\s=]+[-('"$*][*!?]?[#>] """),
        rejections=[
            "^ERROR: +(syntax error|(column|relation|function) .* does not exist)",
            r"^invalid command \\",
        ],
    ),
    Program(
        "gdb",
        names=["gdb", "gdb-multiarch", "*-gdb"],
        prompt=re.compile(r"\(gdb\) "),
        continuation=re.compile(" *>"),
        rejections=[
            r"^(Undefined|Ambiguous) ([\w -]+ )?command\b",
            "^A syntax error in expression",
            '^No symbol "',
        ],
    ),
)
