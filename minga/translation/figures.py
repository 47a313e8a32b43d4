"""Writes figures with a language's punctuation: 1,790.5 in English is 1.790,5 in Spanish."""

from functools import lru_cache


def number(amount: float, language: str = "en") -> str:
    """Write an amount with at most two decimals, such as 1,790 or 12.5."""
    return _format(round(amount, 2), "#,##0.##", language)


def share(part: float, whole: float, language: str = "en") -> str:
    """Write a part of a whole as a percentage, such as 12.5%. A share of nothing is 0.0%."""
    return _format(round(100 * (part / whole), 1) if whole else 0, "0.0", language) + "%"


def gap(fraction: float, language: str = "en") -> str:
    """Write an optimality gap as a percentage, such as 0.15%. Only a closed gap reads as zero."""
    shown = max(fraction, 0.0001) if fraction > 0 else fraction
    return _format(round(100 * shown, 2), "0.00", language) + "%"


def formatted(amount: float, spec: str, language: str = "en") -> str:
    """Write an amount as `number`, `share` or `gap` does, or by one of Python's formats."""
    if spec == "share":
        return share(amount, 1, language)
    if spec in ("number", "gap"):
        return (number if spec == "number" else gap)(amount, language)
    if language == "en":
        return format(amount, spec)
    from babel.numbers import get_decimal_symbol, get_group_symbol

    marks = {ord(","): get_group_symbol(language), ord("."): get_decimal_symbol(language)}
    return format(amount, spec).translate(marks)


@lru_cache(maxsize=4096)
def _format(rounded: float, pattern: str, language: str) -> str:
    """Punctuate a figure. Callers round it, since Babel breaks ties otherwise than Python."""
    from babel.numbers import format_decimal  # Here, so that start-up does not wait for it.

    return format_decimal(rounded + 0, pattern, locale=language)  # Adding 0 makes -0.0 into 0.0.
