import gzip
import json

import pytest

from cryptic_shell.surroundings.line.table import command_table
from cryptic_shell.surroundings.sources import SOURCES, path_weights, source_of

MAKEFILE = """\
CC := gcc
URL = http://example.org
FLAGS ::= -a \\
  continued: no
include more.mk
.PHONY: docs test # not this
all test: $(OBJECTS) ; @true
\trecipe: no
%.o: %.c
$(OUT)/x: y
$(info note: no)
release-notes:: all
define TEXT
defined: no
endef
"""
MANUAL = r""".TH TOOL 1
.SH OPTIONS
.TP
\fB\-a\fR, \fB\-\-all\fR
unlike \-\-mentioned, it does everything
.PP
\-\-[no\-]color, \-\-level=<n>
.IP "\fB\-\-depth\fR \fIN\fR" 4
.It Fl z Ar file
.SH COMMANDS
.PP
\fBdeploy\fR \fITARGET\fR
.PP
\fBtool-undo\fR(1)
.PP
the rest is prose
"""
COMPLETIONS = """\
complete -c gadget -n __fish_use_subcommand -a 'spin stop' -d 'Not -l this'
complete -c gadget -n __fish_use_subcommand -a '(touch ran)'
complete -c gadget -s v -l verbose
complete -c gadget -n '__fish_seen_subcommand_from spin' -l speed -xa 'slow fast'
"""


def plain(desk, typed):
    return {text for text in desk.weights(typed) if not text.startswith("-")}


def test_every_kind_in_the_table_has_a_source():
    rows = command_table().rows.values()
    kinds = {
        kind
        for row in rows
        for takes in (*row.arguments, *row.options.values())
        for kind in takes.kinds
    }
    assert kinds | {"option"} == SOURCES.keys() | path_weights.KINDS.keys() | {"text", "module"}
    assert all(callable(source_of(kind)) for kind in SOURCES)


def test_first_words(desk):
    desk.install("git", "gimp")
    desk.write(desk.home / "bin/gist.txt", "gizmo")
    (desk.folder / "gizmo").chmod(0o755)
    desk.machine.tell(path=f".:{desk.home}/bin", aliases=["gi"], functions=["give", "_git"])
    assert desk.lines("gi") == ["git", "gi", "gimp", "give"]
    assert desk.lines("")[0] == "git"
    assert desk.lines("ls && A=1 gim") == ["ls && A=1 gimp"]
    assert desk.lines("sudo gim") == ["sudo gimp"]
    assert desk.lines("which gim") == ["which gimp"]
    assert desk.lines("_") == desk.lines("docke") == []  # a starter that is not installed


def test_after_a_pipe_filters_come_first(desk):
    desk.install("git", "grep")
    assert desk.lines("ls | g")[0] == "ls | grep"


def test_variables(desk):
    desk.machine.tell(variables=["EDITOR", "_hidden", "?"])
    assert desk.lines("echo $") == ["echo $EDITOR"]
    assert desk.lines('echo "a ${ED') == ['echo "a ${EDITOR}']
    assert desk.lines("unset E") == ["unset EDITOR"]
    assert desk.lines("echo '$ED") == desk.lines(r"echo \$ED") == []


def test_starters(desk):
    assert desk.lines("git st")[:2] == ["git status", "git stash"]
    assert desk.lines("git commit ")[0] == desk.lines("git commit -")[0] == "git commit -m"
    assert desk.lines("sudo docker-compose up ")[0] == "sudo docker-compose up -d"
    assert desk.lines("python3 -m ")[0] == "python3 -m pytest"
    assert desk.lines("git commit -m ") == []
    assert "-l" not in desk.weights("wc -l ")


def test_make_targets(desk):
    desk.write("Makefile", text=MAKEFILE)
    desk.write("more.mk", "sub/Makefile", text="extra:\ninclude Makefile more.mk\n")
    assert plain(desk, "make ") == {"all", "test", "docs", "release-notes", "extra"}
    assert desk.lines("make ")[0] == "make test"
    assert plain(desk, "make -C sub ") == plain(desk, "cd sub; make ") == {"extra"}
    assert plain(desk, "make -f sub/Makefile -C sub -f Makefile ") == {"extra"}


def test_project_files_are_found_from_below(desk):
    desk.write(
        "justfile",
        text='v := "1"\nalias b := build\n@build to="a": x\n  run: no\n_own:\nset shell := []\n',
    )
    desk.write("package.json", text=json.dumps({"scripts": {"test:unit": "", "a b": ""}}))
    desk.write(
        "compose.yaml", text='services:\n  web:\n    image: x\n  "db":\n# c\nvolumes:\n  data:\n'
    )
    desk.write("compose.override.yaml", "sub/other.yml", text="services:\n    mail:\n")
    desk.cwd = desk.folder / "sub"
    assert plain(desk, "just ") == {"b", "build"}
    assert plain(desk, "npm run ") == {"test:unit", r"a\ b"}
    assert "test:unit" in plain(desk, "yarn ")
    assert (
        plain(desk, "docker compose logs -f ")
        == plain(desk, "docker-compose up ")
        == {"web", "db", "mail"}
    )
    assert plain(desk, "docker compose -f other.yml up ") == {"mail"}


@pytest.mark.parametrize("text", ["", "{", "[]", '{"scripts": 3}', "[" * 50_000])
def test_a_broken_package_file_gives_nothing(desk, text):
    desk.write("package.json", text=text)
    assert desk.lines("npm run ") == []


def test_ssh_hosts(desk):
    desk.write(
        desk.home / ".ssh/config",
        text="Include conf.d/* config\nHost web db # old\n HostName no\nHost *.lan !x -o",
    )
    desk.write(desk.home / ".ssh/conf.d/work", text="host=build\n")
    assert plain(desk, "ssh ") == plain(desk, "ssh -p 22 ") == {"web", "db", "build"}
    assert desk.lines("ssh root@w") == ["ssh root@web"]
    assert desk.lines("scp file w") == ["scp file web:"]
    assert desk.lines("ssh web w") == []


@pytest.mark.parametrize(
    "include",
    [
        'Include "my hosts/work"',
        "Include 'my hosts'/w* # and a comment",
        r"include=~/.ssh/my\ hosts/work",
        'Include none "{home}/.ssh/my hosts/*"',
    ],
)
def test_ssh_includes_a_quoted_path(desk, include):
    desk.write(desk.home / ".ssh/config", text=include.format(home=desk.home) + '\nHost "web"')
    desk.write(desk.home / ".ssh/my hosts/work", text="Host build\n")
    desk.write(desk.home / ".ssh/my", text="Host wrong\n")
    assert plain(desk, "ssh ") == {"web", "build"}


def test_a_subcommand_gets_only_its_own_options(desk):
    desk.install("git")
    options = set(desk.weights("git merge --"))  # from the starter list, if from nowhere else
    assert "--ff-only" in options and "--force" not in options
    desk.write(desk.home / "share/man/man1/git.1", text=".TP\n--bare\n")
    desk.write(desk.home / "share/man/man1/git-sync.1", text=".TP\n--fast\n")
    desk.write(
        desk.home / "share/fish/completions/git.fish",
        text="complete -c git -n 'using sync' -l fully\n"
        "complete -c git -n 'using peer' -n 'seen sync' -l far\n",
    )
    assert set(desk.weights("git sync --")) == {"--fast", "--fully"}
    assert set(desk.weights("git unknown --")) == set()


def test_manual_pages(desk):
    desk.install("tool", "tool2", "broken")
    desk.write(desk.home / "share/man/man1/tool-deploy.1", text=".TP\n\\-\\-dry\\-run\n")
    desk.write(desk.home / "share/man/man1/tool2.1", text=".so man1/tool.1\n")
    desk.write(desk.home / "share/man/man1/broken.1.gz", text="not gzip")
    (desk.home / "share/man/man1/tool.1.gz").write_bytes(gzip.compress(MANUAL.encode()))
    options = {"-a", "--all", "--color", "--no-color", "--level=", "--depth", "-z"}
    assert set(desk.weights("tool -")) == set(desk.weights("tool2 -")) == options
    assert desk.lines("tool de") == ["tool deploy"]
    assert desk.lines("tool un") == ["tool undo"]
    assert desk.lines("tool th") == desk.lines("broken -") == []
    assert desk.lines("tool deploy --d") == ["tool deploy --dry-run"]
    assert not (desk.home / "ran").exists()


def test_completion_files(desk):
    desk.install("gadget")
    desk.write(desk.home / "share/fish/vendor_completions.d/gadget.fish", text=COMPLETIONS)
    assert sorted(desk.lines("gadget s")) == ["gadget spin", "gadget stop"]
    assert set(desk.weights("gadget -")) == {"-v", "--verbose"}
    assert desk.lines("gadget spin --s") == ["gadget spin --speed"]
