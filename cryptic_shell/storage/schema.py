"""The tables of a history, by the version of the format that added them.

A file is brought up to date inside the first transaction that writes to it. So a kill leaves one
version or the other, and reading alone never changes the version.
"""

COLUMNS = "text, ok, cwd, session, time"  # those of a Command
FIELDS = "text TEXT NOT NULL, ok INTEGER NOT NULL, cwd TEXT, session TEXT, time REAL"

_VERSION_1 = (
    # `live`: recorded as it was typed, and not yet met in a log.
    f"CREATE TABLE commands (id INTEGER PRIMARY KEY AUTOINCREMENT, {FIELDS}, live INTEGER)",
    # Sent, but the host has not yet said whether it was a typo.
    f"CREATE TABLE pending (id INTEGER PRIMARY KEY AUTOINCREMENT, {FIELDS})",
    # What the profile started from: other people's lines, and words.
    f"CREATE TABLE starter (id INTEGER PRIMARY KEY, {FIELDS})",
    "CREATE TABLE vocabulary (word TEXT PRIMARY KEY, count INTEGER NOT NULL)",
    "CREATE TABLE imports (source TEXT PRIMARY KEY, fingerprint TEXT NOT NULL)",
    "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
)
_VERSION_2 = (
    # The quick digests of forgotten lines (forgetting.py), and in which round each was forgotten.
    "CREATE TABLE forgotten"
    " (exact INTEGER PRIMARY KEY, loose INTEGER NOT NULL, round INTEGER NOT NULL)",
    "CREATE INDEX forgotten_loose ON forgotten (loose)",
)
_VERSION_3 = (
    # The slow digests that take the place of the quick ones (kept_out.py).
    "CREATE TABLE kept_out"
    " (hint INTEGER, digest BLOB, cost INTEGER NOT NULL, PRIMARY KEY (hint, digest)) WITHOUT ROWID",
    "ALTER TABLE forgotten ADD COLUMN length INTEGER",
    # Version 2 kept its quick digests for ever. One more round makes a merge due, which ends that.
    "UPDATE settings SET value = value + 1"
    " WHERE key = 'forgettings' AND EXISTS (SELECT * FROM forgotten)",
)

UPGRADES = (_VERSION_1, _VERSION_2, _VERSION_3)  # item n takes a file from version n to the next
VERSION = len(UPGRADES)
