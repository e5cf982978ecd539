"""Tables that can be pasted into the docs."""

from collections.abc import Iterable, Sequence


def print_table(head: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Print each row as soon as it is ready."""
    print(f"| {' | '.join(head)} |\n{'|---' * len(head)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
