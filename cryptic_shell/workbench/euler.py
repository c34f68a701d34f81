"""A random Eulerian circuit of a directed multigraph, through Wilson's random arborescence.

Vertices are numbers from 0, which is the root. `exits[v]` lists where each edge from `v` leads,
once for each copy of the edge. Every vertex must have as many edges in as out, and be connected to
the root.
"""

from random import Random

ROOT = 0


def arborescence(exits: list[list[int]], random: Random) -> list[int]:
    """For each vertex, an index into its exits, such that following them leads to the root."""
    chosen = [0] * len(exits)
    in_tree = [False] * len(exits)
    in_tree[ROOT] = True
    for start in range(len(exits)):
        vertex = start
        # A later choice at a vertex overwrites the earlier one, which erases loops.
        while not in_tree[vertex]:
            chosen[vertex] = int(random.random() * len(exits[vertex]))
            vertex = exits[vertex][chosen[vertex]]
        vertex = start
        while not in_tree[vertex]:
            in_tree[vertex] = True
            vertex = exits[vertex][chosen[vertex]]
    return chosen


def circuit(exits: list[list[int]], random: Random) -> list[int]:
    """The vertices of a walk from the root back to it that takes each edge once. Empties `exits`.

    The walk cannot end early, because it leaves each vertex by the arborescence's edge last.
    """
    for edges, index in zip(exits, arborescence(exits, random), strict=True):
        if len(edges) > 1:
            kept = edges.pop(index)
            random.shuffle(edges)
            edges.insert(0, kept)
    walk = [ROOT]
    while edges := exits[walk[-1]]:
        walk.append(edges.pop())
    return walk


def reach(exits: list[list[int]], start: int, seen: set[int]) -> None:
    """Add to `seen` every vertex that can be reached from `start`."""
    seen.add(start)
    stack = [start]
    while stack:
        new = set(exits[stack.pop()]) - seen
        seen |= new
        stack += new
