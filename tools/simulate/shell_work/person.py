"""What one simulated person likes: tools, aliases, flags, and how they go about their work."""

import random
from collections.abc import Sequence
from itertools import chain
from typing import TypeVar

T = TypeVar("T")

EDITORS = (
    "vim", "nvim", "vi", "nano", "code", "emacs -nw", "hx", "micro", "subl", "kak", "joe", "e",
)  # fmt: skip
ALIASES = {
    "g": "git", "gs": "git status", "gst": "git status", "ga": "git add", "gd": "git diff",
    "gco": "git checkout", "gp": "git push", "gl": "git log --oneline", "gcm": "git commit -m",
    "ll": "ls -l", "la": "ls -a", "k": "kubectl", "dc": "docker compose", "m": "make",
    "py": "python3", "c": "clear", "..": "cd ..",
}  # fmt: skip

# Each language's everyday lines. {file} is a file being worked on, and {folder} its folder.
LANGUAGES = {
    "python": (
        "pytest", "pytest {file}", "pytest -x {file}", "pytest -q -k {word}", "python3 {file}",
        "ruff check .", "python3 -m pytest {folder} --maxfail=1", "mypy {file}",
        "ruff format {folder}", "pip install {word}", "uv run pytest --durations=5", "uv sync",
        "tox -e py312", "black {file}", "pre-commit run --all-files",
    ),
    "node": (
        "npm test", "npm install", "npm install --save-exact {word}", "node {file}",
        "npx eslint {file}", "npx tsc --noEmit", "npx prettier --write {file}", "yarn why {word}",
        "npx jest {folder}", "npm outdated",
    ),
    "rust": (
        "cargo build", "cargo test", "cargo test {word}", "cargo run -- {file}",
        "cargo clippy --all-targets", "cargo check --workspace", "cargo fmt",
        "cargo build --release", "rustup update", "cargo tree -i {word}",
    ),
    "go": (
        "go test ./...", "go build", "go run {file}", "go test -race -run {word} ./...",
        "go mod tidy", "gofmt -w {file}", "golangci-lint run", "go generate ./...",
    ),
    "c": (
        "gcc -Wall -O2 {file} -o {word}", "cmake --build out", "ctest --output-on-failure",
        "ninja -C out", "clang-format -i {file}", "valgrind --leak-check=full {word}",
        "cmake -B out -G Ninja",
    ),
    "writing": (
        "pandoc {file} -o {word}.pdf", "aspell check {file}", "latexmk -pdf {file}",
        "hugo server -D", "mkdocs serve", "wc -w {file}", "xdg-open {file}", "Rscript {file}",
    ),
}  # fmt: skip
OPERATIONS = (
    "ssh {host}", "ssh {host} uptime", "ssh -A {host}", "scp {file} {host}:/srv/{word}/",
    "scp {host}:logs/{word}.log .", "rsync -az --progress {folder} {host}:{word}", "docker ps",
    "docker compose up -d", "docker compose down", "docker compose logs --tail=50 {service}",
    "docker compose restart {service}", "docker compose exec {service} sh",
    "docker build -t {word}:latest .", "docker image prune", "kubectl get pods -n {word}",
    "kubectl apply -f {file}", "kubectl rollout restart deploy/{service}",
    "terraform plan -out=plan", "aws s3 ls s3://{word}-data/", "curl -s localhost:{port}/{word}",
    "curl -i https://{word}.example.org/api/{number}", "psql -d {word}",
    "sudo systemctl restart {service}", "journalctl -u {service} --since today",
    "sudo apt install {word}", "lsof -i :{port}", "kill {number}", "ps aux | grep {word}",
    "tmux attach -t {word}", "htop", "ping {host}", "gh pr view {number} --web", "man {program}",
    "export {variable}={word}", "source ~/.profile",
)  # fmt: skip
LOOKING = (
    "cat {file}", "less {file}", "bat {file}", "head {file}", "head -n {small} {file}",
    "tail -n {small} {file}", "wc {file}", "file {file}", "stat {file}", "ls -l {file}",
    "grep -n {word} {file}", "grep -rni {word} {folder}", "rg {word}", "rg -w {word} {folder}",
    'grep -R "{word} {word}" .', "cat {file} | grep -c {word}", "find . -name '*{word}*'",
    "find {folder} -newer {file}", "diff {file} {other}", "sed -n 1,{small}p {file}",
    "sort < {file} | uniq -c", "du -sh {folder}", "ls {folder}", "tree -L 2 {folder}",
    "ls --sort=time {folder}", "git log --follow {file}", "git blame {file}", "git grep {word}",
)  # fmt: skip
PASSING = (
    "ls", "ls", "ls -la", "ls -lt", "ls -1", "ls -lhS", "ll", "pwd", "clear", "date", "df -h",
    "echo ${variable}", "which {program}", "git status", "git status --short", "git branch",
    "git log --oneline -{small}", "git diff", "git log --graph --decorate", "git show --stat",
    "git stash list", "git shortlog -sn", "git reflog", "ls ~/Downloads", "cat {own}",
    "history | tail",
)  # fmt: skip
TASKS = (
    "test", "build", "lint", "dev", "start", "check", "fmt", "run", "clean", "install", "deploy",
    "bench", "serve", "watch", "migrate", "seed", "e2e", "dist", "image", "proto", "verify",
    "smoke", "unit", "up", "package",
)  # fmt: skip
SERVICES = (
    "web", "api", "db", "redis", "worker", "nginx", "postgres", "queue", "mailer", "frontend",
    "proxy",
)  # fmt: skip
VERBS = (
    "Fix", "Add", "Update", "Remove", "Rename", "Handle", "Test", "Simplify", "Document", "fix:",
    "feat:",
)  # fmt: skip
_SYLLABLES = (
    "ba", "cor", "del", "fi", "gan", "hu", "jet", "ki", "lo", "mar", "nex", "or", "pli", "ru",
    "sta", "vo",
)  # fmt: skip


class Person:
    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.steepness = rng.uniform(0.7, 1.8)  # how much they keep to their favourites
        self.editors = rng.sample(EDITORS[: rng.choice((5, len(EDITORS)))], 2)
        self.aliases = dict(rng.sample(sorted(ALIASES.items()), rng.choice((0, 0, 2, 5, 10))))
        self.aliases.setdefault("ll", "ls -l")
        own_variables = [self.made_up().upper() for _ in range(12)]
        self.variables = ["HOME", "PATH", "EDITOR", "LANG", *own_variables]
        host_endings = ("", "-prod", "-dev", "01")
        self.hosts = [self.made_up() + rng.choice(host_endings) for _ in range(rng.randint(2, 9))]
        self.services = self.some(SERVICES, 2, 6)
        self.tasks = self.some((*TASKS, *(f"{task}-{self.made_up()}" for task in TASKS[:6])), 4, 14)
        self.runner = rng.choice(("make", "make", "npm run", "just", "yarn", "pnpm run"))
        self.branch_start = rng.choice(
            ("", "", "feat/", "bugfix/", f"{self.made_up()}/", "PROJ-{number}-")
        )
        self.trunk = rng.choice(("main", "main", "master", "trunk"))
        self.switch, self.switch_new = rng.choice(
            (("checkout", "checkout -b"), ("switch", "switch -c"))
        )
        self.folder_end = rng.choice(("", "/"))  # those who press Tab leave a slash
        self.own_program = self.made_up()  # an in-house tool, which no table or manual knows
        own_arguments = (
            "", "{file}", f"--{self.made_up()} {{word}}", "--config={file}", "-o {word}.out",
        )  # fmt: skip
        own_lines = [f"{self.own_program} {self.made_up()} {end}".strip() for end in own_arguments]
        languages = [
            line for name in self.some(sorted(LANGUAGES), 1, 2) for line in LANGUAGES[name]
        ]
        self.building = self.some(languages + own_lines, 5, 14)
        self.operating = self.some(OPERATIONS, 4, 18)
        self.looking = self.some(LOOKING, 5, 16)
        self.passing = [rng.choice(("ls", "git status")), *self.some(PASSING, 5, 14)]
        self.repeat_rate = rng.uniform(0.02, 0.35)  # of running a recent line again
        self.wander_rate = rng.choice((0.03, 0.15, 0.5))  # of going to a file's folder to edit it
        self.burst = rng.uniform(0.25, 0.75)  # the chance that the next file is one of the last few
        self.typo_rate = rng.uniform(0.005, 0.05)

    def some(self, choices: Sequence[T], fewest: int, most: int) -> list[T]:
        return self.rng.sample(choices, min(len(choices), self.rng.randint(fewest, most)))

    def favourite(self, choices: Sequence[T]) -> T:
        """One of `choices`, the earlier the likelier."""
        weights = [(rank + 1) ** -self.steepness for rank in range(len(choices))]
        return self.rng.choices(choices, weights)[0]

    def made_up(self) -> str:
        return "".join(self.rng.choices(_SYLLABLES, k=self.rng.randint(2, 3)))

    def shortened(self, line: str) -> str:
        """`line` with the alias that stands for most of it."""
        for alias, meaning in sorted(self.aliases.items(), key=lambda pair: -len(pair[1])):
            if f"{line} ".startswith(f"{meaning} "):
                return alias + line[len(meaning) :]
        return line


def programs() -> list[str]:
    """Every program that anybody's lines begin with."""
    lines = chain(EDITORS, OPERATIONS, LOOKING, *LANGUAGES.values())
    first_words = {line.split()[0] for line in lines}
    return sorted(first_words - {"export", "source", "kill"} | {"just", "pnpm"})
