"""Draws the README's picture from the real demo on a pty: `python -m docs.picture > docs/prompt.svg`."""

from html import escape
from itertools import groupby

from tests.screen import CRYPTIC, Screen

COLUMNS, CELL, ROW = 84, 9, 21
COLOURS = {"default": "#e6e6e6", "cyan": "#56c8d8", "green": "#7ee08a", "red": "#ff7b72"}
# The keys of each frame, and the text that shows that it is complete.
FRAMES = [("NA11AUGPARNCE", "did you mean"), ("\t\rFQD", "FQD fares"), ("\t", "%")]


def rows(screen: Screen, first: int) -> list[str]:
    drawn = []
    for y in range(first, min(len(screen.text.splitlines()), first + 5)):
        parts = []
        cells = ((x, screen.cells.buffer[y][x]) for x in range(COLUMNS))
        for (colour, bold, line), run in groupby(cells, lambda c: (c[1].fg, c[1].bold, c[1].underscore)):
            if shown := [(x, cell.data) for x, cell in run if cell.data.strip()]:
                style = f"fill:{COLOURS.get(colour, '#8b949e')}" + ";font-weight:bold" * bold
                style += ";text-decoration:underline" * line
                parts += [f'<text x="{CELL * x}" style="{style}">{escape(text)}</text>' for x, text in shown]
        if y == screen.cells.cursor.y:
            parts.append(
                f'<rect x="{CELL * screen.cells.cursor.x}" y="-14" width="1.5" height="18" fill="#fff"/>'
            )
        drawn.append("".join(parts))
    return [*drawn, ""]


def main() -> None:
    lines = []
    with Screen(*CRYPTIC, columns=COLUMNS) as screen:
        screen.wait("→ all")
        for keys, ready in FRAMES:
            screen.send(keys)
            screen.wait(ready)
            for _ in range(10):
                screen.read()
            lines += rows(screen, screen.cells.cursor.y)
    width, height = CELL * COLUMNS + 32, ROW * len(lines) + 10
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-size="15"')
    print(' font-family="DejaVu Sans Mono,Menlo,Consolas,monospace">')
    print(f'<rect width="{width}" height="{height}" rx="8" fill="#161b22"/>')
    for number, line in enumerate(lines):
        print(f'<g transform="translate(16 {30 + ROW * number})">{line}</g>')
    print("</svg>")


if __name__ == "__main__":
    main()
