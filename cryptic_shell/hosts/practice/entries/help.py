"""HE: what the host knows, from the table of entries."""

import re

from cryptic_shell.hosts.practice.entries.table import TOPICS, TRANSACTIONS, Transaction
from cryptic_shell.language.language import Language

_SHORTEST_WORD = 4  # letters; anything shorter is taken for a code


def help_on(subject: str) -> list[str]:
    """`subject` is a topic, a code or a word. With none that is known, every topic's codes."""
    found = transactions_about(subject.strip(" /"))
    if found:
        return [f"  {row.example:21} {row.meaning.upper()}" for row in found]
    rows = ["THIS HOST IS SIMULATED. FOR EXAMPLES, TYPE HE AND A TOPIC OR A CODE: HE TICKETS"]
    for topic, transactions in TOPICS.items():
        codes = dict.fromkeys(_code(transaction.example) for transaction in transactions)
        rows.append(f"  {topic:11} {' '.join(codes)}")
    return rows


def transactions_about(subject: str) -> list[Transaction]:
    if not subject:
        return []
    by_code = [row for row in TRANSACTIONS if _is_entered_with(subject, row)]
    if by_code or len(subject) < _SHORTEST_WORD:
        return by_code or [row for row in TRANSACTIONS if row.example.startswith(subject)]
    for topic, transactions in TOPICS.items():
        if topic.startswith(subject):
            return transactions
    return [row for row in TRANSACTIONS if subject in row.meaning.upper()]


def _is_entered_with(code: str, transaction: Transaction) -> bool:
    """Whether it is the code of the example, or of another example in the meaning."""
    examples = [transaction.example, *re.findall(r"\b[A-Z]{2}[^\s:]*", transaction.meaning)]
    return code in map(_code, examples)


def _code(entry: str) -> str:
    code = Language.named("amadeus").code_of(entry)
    return code.text if code else entry
