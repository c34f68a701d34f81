"""Tools for looking inside a log or a text. docs/workbench.md has examples."""

from cryptic_shell.workbench.charmodel import CharModel
from cryptic_shell.workbench.convert import convert_table, scores, vocabulary
from cryptic_shell.workbench.corpus import Corpus
from cryptic_shell.workbench.counts import Table
from cryptic_shell.workbench.identify import looks_foreign, rank_models
from cryptic_shell.workbench.inputs import lines_of, read_commands
from cryptic_shell.workbench.insights import find_habits
from cryptic_shell.workbench.model_file import model_lines, read_model
from cryptic_shell.workbench.patterns import find_patterns, masks
from cryptic_shell.workbench.smoothing import train_model
from cryptic_shell.workbench.table_file import csv_lines, is_table, read_table
from cryptic_shell.workbench.units import Unit

__all__ = [
    "CharModel", "Corpus", "Table", "Unit", "convert_table", "csv_lines", "find_habits",
    "find_patterns", "is_table", "lines_of", "looks_foreign", "masks", "model_lines", "rank_models",
    "read_commands", "read_model", "read_table", "scores", "train_model", "vocabulary",
]  # fmt: skip
