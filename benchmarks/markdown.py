"""Tables that can be pasted into the docs."""

from collections.abc import Iterable, Sequence


def print_row(*cells: object) -> None:
    """One line of a table."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_head(title: str, *cells: str) -> None:
    """Start a table, under its title if it has one."""
    if title:
        print(f"\n{title}\n")
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_table(head: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Print each row as soon as it is ready."""
    print_head("", *head)
    for row in rows:
        print_row(*row)
