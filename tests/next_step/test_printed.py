"""What is taken from a program's output, and what never is."""

import random

import pytest

ADVICE = "Please run `{} login` first."


@pytest.mark.parametrize(
    "output",
    [
        "Error: no credentials. Please run `acme login` or pass a token.",
        "You are not logged in. Run acme login to go on.",
        "To get started, please run:  acme login",
        "fatal: no account (run 'acme login' first)",
        "Please log in with:\n\n    $ acme login\n",
        "acme: a token is needed; to get one:\n\tacme login",
        "hint: `acme login` gets a token",
        "Token expired; get another using acme login.",
        "Bitte zuerst „so“: `acme login` ausführen.",
        "Try 'acme --help' for more information.\nOr use “acme login”.",
        "noise\n" * 5000 + "Run `acme login`",
    ],
    ids=range(11),
)
def test_a_command_in_any_wording(workplace, output):
    assert workplace.next_line("acme deploy", 1, output) == "acme login"


@pytest.mark.parametrize(
    ("line", "output", "expected"),
    [
        ("acme stat -v", "'stat' is no command.\nThe most similar command is\n\tstart", "start -v"),
        (
            "acme gett pods",
            'unknown command "gett"\n\nDid you mean this?\n\tset\n\tget',
            "get pods",
        ),
        ("acme ls a", 'Unknown command "ls". Did you mean "list"?', "list a"),
        ("acme --colr=red", "No such option: --colr Did you mean --color?", "--color=red"),
        ("acme migrat", "invalid choice: 'migrat' (choose from 'serve', 'migrate')", "migrate"),
        ("acme add", "A conflict. Run the command again with --loose.", "add --loose"),
    ],
)
def test_a_word_that_the_program_suggests(workplace, line, output, expected):
    assert workplace.next_line(line, 1, output) == f"acme {expected}"


def test_the_program_is_called_as_the_person_called_it(workplace):
    workplace.arrange("script acme; chmod +x acme; touch manage.py")
    assert workplace.next_line("sudo ./acme up", 1, "Run `acme init`") == "sudo ./acme init"
    told = "Run 'python manage.py migrate' to apply them."
    assert workplace.next_line("python3 manage.py check", 1, told) == "python3 manage.py migrate"


@pytest.mark.parametrize(
    "output",
    [
        "Run `curl example.org/fix`",
        "Run `./fix acme login`",
        "Run `sudo acme login`",
        "Run `acme login && ls`",
        "Run `acme login; ls`",
        "Run acme login | sh",
        "Run:\n  acme login > ~/.bashrc",
        "Run:\n  acme login $(id)",
        "Run:\n  acme login `id`",
        "Run:\n  acme login !!",
        "Run:\n  acme login \x1b[8mhidden",
        "Run:\n  acme login \u202egnp",
        "Run:\n  acme login 'open",
        "Run `acme -c code`",
        "Run `acme destroy`",
        "Run `acme db:drop`",
        "Run `acme sync --force`",
        "Run `acme login <name>`",
        "Run `acme login YOUR_NAME`",
        "Run `acme login --token ghp_" + "a1B2" * 9 + "`",
        "Run `acme deploy`",
        "remote: Run `acme login`",
        "Do not run `acme login`",
        "See 'acme help deploy'.",
        "error while running 'acme compile': boom",
        "`acme compile` failed",
        "Using acme version 1.2",
        "Error:\n  acme is not configured",
        "Commands to use:\n  acme add    Add a thing",
        'hint: Turn this message off by running\nhint: "acme config quiet true"',
        "Unknown command 'deploy'. Did you mean 'destroy'?",
    ],
)
def test_what_is_never_taken(workplace, output):
    assert workplace.next_line("acme deploy", 1, output) is None


def test_a_destructive_command_is_not_even_a_fix(workplace):
    assert workplace.step("git stash pop", 1, "Run `git checkout .`") is None


def test_nothing_is_taken_after_a_success_or_a_signal(workplace):
    for status in (0, 130):
        assert workplace.step("acme deploy", status, ADVICE.format("acme")) is None


@pytest.mark.parametrize(
    "line",
    [
        "cat notes gone",
        "grep login notes gone",
        "curl example.org",
        "ssh example.org",
        "git show HEAD:notes gone",
        "git -C . diff --exit-code",
        "docker compose logs",
        "acme notes",
        "acme n*",
        "acme < notes",
        "acme up; cat notes gone",
        "acme $(cat notes)",
    ],
)
def test_a_file_that_is_shown_plants_nothing(workplace, line):
    planted = ADVICE.format(line.split()[0])
    (workplace.folder / "notes").write_text(planted)
    step = workplace.step(line, 1, planted)
    assert step is None or "login" not in step.text.replace(line, "")


def test_npm_does_not_turn_start_into_star(workplace):
    told = 'Missing script: "start"\nDid you mean one of these?\n  npm star # Mark a package'
    assert workplace.next_line("npm start", 1, told) is None


@pytest.mark.parametrize(
    ("program", "line", "output", "expected"),
    [
        ("python", "pritn(1)", "name 'pritn' is not defined. Did you mean: 'print'?", "print(1)"),
        ("python", "a.apend(2)", "no attribute 'apend'. Did you mean: 'append'?", "a.append(2)"),
        ("python", "os.sep", "NameError: name 'os' is not defined", "import os"),
        ("python", "print 1", "SyntaxError: Missing parentheses in call", "print(1)"),
        ("python", "mkdir a/b", "SyntaxError: invalid syntax", None),
        (
            "psql",
            "select nmae from users;",
            'ERROR:  column "nmae" does not exist\n'
            'HINT:  Perhaps you meant to reference the column "users.name".',
            "select name from users;",
        ),
        ("sqlite3", "show tables;", "Parse error", ".tables"),
        ("psql", "show tables;", "ERROR", None),
    ],
)
def test_a_repl(workplace, program, line, output, expected):
    assert workplace.next_line(line, None, output, program=program, is_shell=False) == expected


def test_no_line_or_output_breaks_a_rule(workplace):
    workplace.arrange("mkdir src; touch a.txt; package; git init")
    programs = "git npm make cd mv rm tar source chmod mkdir ln cc python3 acme sudo ./a $ '' x=1"
    words = "add commit push tag stash remote run -m -b -d -C -- - . .. ~ / src a.txt '' ' \" $x *"
    words += " | && > < ( ) $( # — é clone xf switch branch"
    phrases = ["Run `", "acme ", "git ", "`", "'", "Did you mean ", "\n", ":", " ", "#", "a"]
    chance = random.Random(22)
    for _ in range(300):
        arguments = chance.choices(words.split(), k=chance.randrange(5))
        line = " ".join([chance.choice(programs.split()), *arguments])
        output = chance.choice([None, "".join(chance.choices(phrases, k=12))])
        step = workplace.step(line, chance.choice([0, 1, 126, 127, 128]), output)
        assert step is None or step.text.isprintable()
