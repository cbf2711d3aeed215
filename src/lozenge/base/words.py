"""Small pieces of English for messages."""

from collections.abc import Iterable


def plural(number: int, noun: str) -> str:
    """As in "1 row" and "2 rows"."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def duration(seconds: float) -> str:
    """A rough length of time."""
    for unit, size in (("years", 3.2e7), ("days", 86400), ("hours", 3600)):
        if seconds >= 2 * size:
            return f"{seconds / size:.2g} {unit}"
    return f"{seconds / 60:.0f} minutes" if seconds >= 120 else f"{max(seconds, 1):.0f} s"


def likely_spelling(word: str, options: Iterable[str]) -> str | None:
    """The option that `word` may be a slip for."""
    from difflib import get_close_matches

    by_lower_case = {option.lower(): option for option in options}
    close = get_close_matches(word.strip().lower(), by_lower_case, n=1, cutoff=0.7)
    return by_lower_case[close[0]] if close else None
