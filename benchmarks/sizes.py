"""Numbers of bases as people write them: 300M, 3.1G."""

from argparse import ArgumentTypeError

UNITS = {"G": 10**9, "M": 10**6, "K": 10**3}


def parse_bases(text: str) -> int:
    number = text.upper().removesuffix("B")
    try:
        bases = round(float(number[:-1]) * UNITS[number[-1]]) if number[-1:] in UNITS else int(number)
    except (ValueError, OverflowError):
        bases = 0
    if bases <= 0:
        raise ArgumentTypeError(f"{text!r} is not a number of bases. Write it as 500K, 300M or 3.1G.")
    return bases


def format_bases(bases: int) -> str:
    for suffix, unit in UNITS.items():
        if bases >= unit:
            return f"{bases / unit:.10g}{suffix}"
    return str(bases)
