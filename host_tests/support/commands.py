"""Command lines as a careless sender would garble them."""

from seebeck_tools.generator.command_list import entries


def mutated_lines(chance, count, endings=(b"\r", b"\n", b"\r\n")):
    examples = [row.example.encode() for row in entries()]
    oddments = [*(bytes([b]) for b in b" ;:,?*()@\"'.-+E019=\t"), b"9" * 40, "é€".encode(), b"OFF"]
    for _ in range(count):
        line = bytearray(chance.choice(examples))
        for _ in range(chance.randint(0, 4)):
            at = chance.randint(0, len(line))
            patch = chance.choice((b"", chance.choice(oddments), chance.choice(examples)))
            line[at : at + chance.randint(0, 3)] = patch
        yield bytes(line) + chance.choice(endings)
