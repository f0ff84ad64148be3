"""Reads STEP as text. A CAD kernel mends faults as it reads, and so would hide them."""

import re
from collections import Counter
from functools import cache


def entities(text):
    body = re.sub(r"\n\s*", "", text.partition("DATA;")[2])
    return {int(number): rest for number, rest in re.findall(r"#(\d+) = ([^;]*);", body)}


def references(entity):
    return [*map(int, re.findall(r"#(\d+)", entity))]


def assert_closed_and_oriented(text):
    """Every loop is a chain, every edge is used once each way, and no geometry is left loose."""
    found = entities(text)
    used = {number for entity in found.values() for number in references(entity)}
    assert used <= found.keys()
    loose = {found[number].partition("(")[0] for number in found.keys() - used}
    assert not any(re.search("SHELL|FACE|EDGE|VERTEX|POINT|LOOP", kind) for kind in loose), loose
    uses = Counter()
    for loop in (entity for entity in found.values() if entity.startswith("EDGE_LOOP")):
        ends = []
        for oriented in map(found.get, references(loop)):
            (edge,), sense = references(oriented), 1 if oriented.endswith(".T.)") else -1
            ends.append(references(found[edge])[:2][::sense])
        assert [end for _, end in ends] == [start for start, _ in ends[1:] + ends[:1]]
    for bound in (entity for entity in found.values() if re.match("FACE_(OUTER_)?BOUND", entity)):
        loop = found[references(bound)[0]]
        for oriented in map(found.get, references(loop) * loop.startswith("EDGE_LOOP")):
            uses[references(oriented)[0], oriented.endswith(".T.)") == bound.endswith(".T.)")] += 1
    assert uses
    assert all(count == uses[edge, not sense] == 1 for (edge, sense), count in uses.items())


def shells(text):
    """A digest of all that each shell says, whatever its entities' numbers."""
    found = entities(text)

    @cache
    def digest(number):
        entity = found[number]
        below = [digest(reference) for reference in references(entity)]
        if entity.startswith("EDGE_LOOP"):
            first = below.index(min(below))
            below = below[first:] + below[:first]
        return hash((re.sub(r"#\d+", "#", entity), *below))

    return sorted(digest(n) for n, entity in found.items() if entity.startswith("CLOSED_SHELL"))
