"""Ways to pack and to damage the bytes of an input."""

import io
import random
import struct
import zipfile
import zlib


def bgzip(content):
    def block(data):
        packer = zlib.compressobj(wbits=-15)
        body = packer.compress(data) + packer.flush()
        head = bytes.fromhex("1f8b08040000000000ff060042430200") + struct.pack("<H", len(body) + 25)
        return head + body + struct.pack("<II", zlib.crc32(data), len(data))

    return b"".join(block(content[start : start + 100]) for start in range(0, len(content), 100)) + block(b"")


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return stored.getvalue()


def mutants(content, count):
    """Copies with a few bytes changed, inserted, dropped or repeated, or with the end cut off."""
    oddities = [
        b"\0",
        b"\xff",
        b"\n",
        b"\r",
        b"\t",
        b" ",
        b"-",
        b".",
        b'"',
        b">",
        b"9" * 25,
        "\u00b2".encode(),
    ]
    for seed in range(count):
        generator, changed = random.Random(seed), bytearray(content)
        for _ in range(generator.randint(1, 3)):
            start = generator.randrange(len(changed) + 1)
            end = start + generator.choice([0, 1, 1, 1, 1, 4, 20, len(changed)])
            choices = [b"", generator.randbytes(1), generator.choice(oddities), 2 * changed[start:end]]
            changed[start:end] = generator.choice(choices)
        yield bytes(changed)
