"""The slow work of a report as short steps, so that a server can answer other people between them."""

import base64
import binascii
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from cachetools import LRUCache
from numpy.typing import ArrayLike, DTypeLike, NDArray

from dashboard.server import page_limits
from secrelay_core import InputError
from secrelay_core.support.replay_cache import ReplayCache

# What this process has worked out, so that a class with one scenario does so once. A browser's is never kept.
_DONE: LRUCache[tuple[str, str], str] = LRUCache(page_limits.CACHED_REPORT_STEPS)
_LOCK = threading.Lock()


class Steps:
    """The steps for one subject. Each gives an array, which the cache holds as text for a store."""

    def __init__(self, cache: ReplayCache, subject: str) -> None:
        self._cache, self._subject = cache, subject

    def _text(self, name: str, kind: DTypeLike, compute: Callable[..., ArrayLike], *arguments: Any) -> str:
        with _LOCK:
            text = _DONE.get((self._subject, name))
        if text is None:
            text = base64.b64encode(np.asarray(compute(*arguments), dtype=kind).tobytes()).decode()
            with _LOCK:
                _DONE[self._subject, name] = text
        return text

    def array(
        self, name: str, kind: DTypeLike, size: int, compute: Callable[..., ArrayLike], *arguments: Any
    ) -> NDArray[Any]:
        """The ``size`` numbers of a step, none of them negative. Raises ``OutOfTime`` between steps."""
        text = self._cache.value(self._text, name, kind, compute, *arguments)
        try:
            values = np.frombuffer(base64.b64decode(text), dtype=kind)
        except (binascii.Error, ValueError):
            values = np.empty(0)
        if values.size != size or not (np.isfinite(values) & (values >= 0)).all():
            raise InputError("was damaged on its way. Ask for the report again.", "progress")
        return values
