"""Holds the output that a page shows against what a command printed. docs/building.md has the rules."""

import re
from decimal import Decimal

NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?"
WORD = re.compile(rf"{NUMBER}|\w+|\S")
INTERVAL = re.compile(rf"\[({NUMBER}), ({NUMBER})\]")
# Numbers that tell of the machine or the seed: seconds, a solver's rounding error, and a row's gap.
ANY_NUMBER = re.compile(rf"(?:(?<=Took )|(?<=, in )){NUMBER}(?= s\b)|(?<=  )\de-\d+(?=  +[a-z])"
                        rf"|(?<=  )\d+\.\d\d(?=  +(?:agree|disagree|inconclusive))")


def value_of(word):
    return Decimal(word.replace(",", "")) if re.fullmatch(NUMBER, word) else None


def is_match(shown, printed, absolute, relative):
    expected, actual = value_of(shown), value_of(printed)
    if shown == "ANY":
        return actual is not None
    if expected is None or actual is None:
        return shown == printed
    last_digit = Decimal(1).scaleb(expected.as_tuple().exponent) if "." in shown else 0
    return abs(actual - expected) <= max(last_digit, absolute if "." in shown else 0, relative * expected)


def is_printed(piece, words, relative):
    # Two 95% intervals of one value have centres within two widths of each other, all but surely.
    widths = [value_of(high) - value_of(low) for low, high in INTERVAL.findall(piece) if "." in low + high]
    absolute = 2 * max(widths, default=0)
    wanted = WORD.findall(ANY_NUMBER.sub("ANY", piece))
    return any(all(is_match(shown, printed, absolute, relative) for shown, printed in zip(wanted, words[start:]))
               for start in range(len(words) - len(wanted) + 1))


def missing(shown, printed, percent=0):
    """The pieces of `shown` that `printed` lacks. A piece ends at the end of a line, or at "..."."""
    words = WORD.findall(printed)
    pieces = [piece for piece in re.split(r"\n|\.\.\.", shown) if piece.strip()]
    return [piece for piece in pieces if not is_printed(piece, words, Decimal(percent) / 100)]
