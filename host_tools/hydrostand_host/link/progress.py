"""A progress bar, shown only in a terminal."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from rich.console import Console
from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn


@contextmanager
def progress(title: str, total_bytes: int) -> Iterator[Callable[[int], None]]:
    """Gives the function that counts bytes as done."""
    console = Console(stderr=True)
    if not (total_bytes and console.is_terminal):
        yield lambda count: None
        return
    with Progress(title, BarColumn(), DownloadColumn(), TimeRemainingColumn(), console=console, transient=True) as bar:
        yield partial(bar.advance, bar.add_task(title, total=total_bytes))
