"""Makes the shipped demo model from a simulated agent's log: `python -m tools.demo LOG MODEL`."""

import sys
from pathlib import Path

from cryptic_shell.language.language import Language
from cryptic_shell.logs.reader import LogReader
from cryptic_shell.privacy.gate import Gate
from cryptic_shell.storage.model import Model

# Commands, which keeps the file under a megabyte. Words are learnt from the whole log.
_IN_THE_TREES = 700


def main(log: Path, output: Path) -> None:
    language = Language.named("amadeus")
    model = Model(list(Gate(language).learnable(LogReader(log))), language)
    model.learn_words()
    model.commands = model.commands[-_IN_THE_TREES:]
    model.save(output)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
