"""A simulated agent's Amadeus entries, as they would be typed on Sabre, Apollo or Galileo."""

import re

from cryptic_shell.language.shipped import DIALECTS  # Amadeus, then the order of the columns below

_DATE = r"(\d\d?[A-Z]{3})"
_PAIR = r"([A-Z]{6})"
_END_ITEM = (";", "§", "|", "+")
# An Amadeus pattern, then what it becomes in Sabre, Apollo and Galileo. The first that fits a whole
# entry is taken, and one that none fits is the same in all four. An empty result is a step that the
# dialect lacks.
_ENTRIES = [
    (rf"(?:AN|AD|SN){_DATE}{_PAIR}(.*)", r"1\1\2\3", r"A\1\2\3", r"A\1\2\3"),
    (rf"ACR{_DATE}", r"1R\1", r"A*O\1", r"AR\1"),
    (rf"AC{_DATE}", r"1\1", r"A*\1", r"A\1"),
    ("MN", "1¥1", "A*|1", "A#1"),
    ("MY", "1-1", "A*-1", "A-1"),
    (rf"FQD{_PAIR}(?:/A(..))/D{_DATE}", r"FQ\1\3-\2", r"$D\3\1|\2", r"FD\3\1/\2"),
    (rf"FQD{_PAIR}/D{_DATE}", r"FQ\1\2", r"$D\2\1", r"FD\2\1"),
    (rf"FQD{_PAIR}/A(..)", r"FQ\1-\2", r"$D\1|\2", r"FD\1/\2"),
    (rf"FQD{_PAIR}", r"FQ\1", r"$D\1", r"FD\1"),
    (r"FQN(\d+)\*PE", r"RD\1*16", r"$V\1/16", r"FN*\1/16"),
    (r"FQN(\d+)", r"RD\1", r"$V\1", r"FN*\1"),
    (r"FQQ(\d)", r"WPDF\1", r"FQN\1", r"FQL\1"),
    (r"SS(.*)", r"0\1", r"0\1", r"N\1"),
    (rf"SB{_DATE}(\d)", r"X\2¥00\1", r"X\2/0\1", r"@\2/\1"),
    (r"NM1(.*)", r"-\1", r"N:\1", r"N.\1"),
    (r"NM(.*)", r"-\1", r"N:\1", r"N.\1"),
    (r"APE-(.*)@(.*)", r"PE¥\1@\2¥", r"P:WEBE/\1//\2", r"MT.\1@\2"),
    (r"APM-(.*)", r"9\1-M", r"P:MOBM/\1", r"P.MOBM*\1"),
    (r"AP (...) (\d+)-([BH])", r"9\1 \2-\3", r"P:\1\3/\2", r"P.\1\3*\2"),
    (r"SR(....)/P(\d)", r"3\1-\2.1", r"@:3\1/N\2", r"SI.P\2/\1"),
    (r"FFN(..)-(.*)", r"FF\1\2", r"MP*\1\2", r"M.\1\2"),
    (r"RM (.*)", r"5\1", r"@:5\1", r"NP.\1"),
    ("TKOK", "7TAW/", "T:TAW/", "T.T*"),
    (r"TKTL(.*)", r"7TAW\1/", r"T:TAU/\1", r"T.TAU/\1"),
    (r"RF(.*)", r"6\1", r"R:\1", r"R.\1"),
    ("ERK", "EWR", "ER", "ER"),
    ("ET", "E", "E", "E"),
    ("IG", "I", "I", "I"),
    ("JO", "SO*", "SOF", "SOF"),
    ("RT", "*A", "*R", "*R"),
    ("RTTN", "*T", "*HTE", "*HTE"),
    (r"RT/(.*)", r"*-\1", r"**-\1", r"*-\1"),
    (r"RT(.*)", r"*\1", r"*\1", r"*\1"),
    ("RH", "*H", "*H", "*H"),
    (r"XE(\d)", r"X\1", r"X\1", r"X\1"),
    (r"FXX(.*)", r"WP\1", r"$B\1", r"FQA\1"),
    (r"FXP(.*)", r"WPRQ\1", r"T:$B\1", r"FQ\1"),
    (r"FXA(.*)", r"WPNC\1", r"$BB\1", r"FQBB\1"),
    (r"FX[RB](.*)", r"WPNCB\1", r"$BB0\1", r"FQBBK\1"),
    ("TQT", "*PQ", "*LF", "*FF"),
    ("TTE/ALL", "PQD-ALL", "XT", "FXALL"),
    ("FPCASH", "5-CASH", "F-S", "F.S"),
    ("FPINV", "5-CHECK", "F-CK", "F.CK"),
    (r"FM(\d)", "", "", r"TMU1Z\1"),
    (r"FV(..)", "", "", r"TMU1C\1"),
    ("TTP/RT", "W¥PQ1", "HB:", "TKP"),
    (r"TWD/L.*(\d)", r"WETR*1\1", r"*TE1\1", r"*TE1\1"),
    (r"TRDC/L.*(\d)", r"WV1\1", r"RRVO1\1", r"TRV/1\1"),
    (r"TRF/L.*(\d)", r"WFRTR1\1", "HBRF", r"TRA1\1"),
    ("TRFP", "", "", ""),
    ("QT", "QC/", "QCT", "QCA"),
    (r"QS(\d+)C\d", r"Q/\1", r"Q/\1", r"Q/\1"),
    ("QN", "QR", "QR", "QR"),
    ("QD", "I", "I", "I"),
    ("QI", "QXI", "QXI", "QXI"),
    (rf"HA(...){_DATE}-{_DATE}", r"HOT\1/\2-\3", r"HOA\2-\3\1", r"HOA\2-\3\1"),
    (r"HA(\d+)", r"HOD*\1", r"HOC\1", r"HOC\1"),
    (r"HP(\d)", r"HRD*\1", r"HOV\1", r"HOV\1"),
    (r"HS(\d)", r"0H1¥\1", r"01INSIDE\1", r"N1A\1"),
    (
        rf"CA(...){_DATE}-{_DATE}/.*",
        r"CF\1/\2-\3/10A-12N",
        r"CAL\2-\3\1/ARR-10A/DT-12N",
        r"CAL\2-\3\1/ARR-1000",
    ),
    (r"CT(\d)", r"CQ*R\1", r"CAV\1", r"CAV\1"),
    (r"CS(\d)", r"0C\1", r"01A\1", r"N1A\1"),
    (r"DAC(.*)", r"W/*\1", r"S*CTY/\1", r".CD\1"),
    (r"DNA(.*)", r"W/*\1", r"S*AIR/\1", r".AD\1"),
    (r"DAN (.*)", r"W/-CC\1", r"S*CTY/\1", r".CE\1"),
    ("DD", "T*", "@LT", "@LT"),
]
# Then the options that are left in it, wherever they stand.
_OPTIONS = [
    (r"(?<=\d[A-Z]{9})(\d{4})(?=$|/A)", r"\1", r"\1", r".\1"),
    (r"^([1A]\d.*)/A(..)$", r"\1¥\2", r"\1|\2", r"\1/\2"),
    (r"/R,UP$", "", "", ""),
    (r"/R,U$", "¥PV", ":A", ":A"),
    (r"/KY$", "¥TC-YB", "//@Y", "/++-ECON"),
    (r"^WP¥", "WP", "", ""),
]


def translate(line: str, dialect: str) -> str:
    """Empty if the dialect has no such step."""
    column = DIALECTS.index(dialect)
    if not column:
        return line
    return _END_ITEM[column].join(_entry(entry, column) for entry in line.split(";"))


def _entry(entry: str, column: int) -> str:
    for row in _ENTRIES:
        if found := re.fullmatch(row[0], entry):
            entry = found.expand(row[column])
            break
    for row in _OPTIONS:
        entry = re.sub(row[0], row[column], entry)
    return entry
