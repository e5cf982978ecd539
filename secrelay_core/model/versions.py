"""Which version of the scenario format a field needs. Each field declares its own with :class:`Since`."""

import functools
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from secrelay_core.support.validation import FieldGroup

FORMAT_VERSION = 3


@dataclass(frozen=True)
class Since:
    """Annotates a field that came with a later version of the format, and needs it unless it is the default.

    A field that is older than some of its values lists the values that it always had in ``except_for``.
    """

    version: int
    except_for: Collection[object] = ()


@functools.cache
def _declared(block: type[FieldGroup]) -> dict[str, tuple[Since, object]]:
    """Each annotated field's declaration, and its default."""
    fields = block.model_fields.items()
    return {name: (mark, f.default) for name, f in fields for mark in f.metadata if isinstance(mark, Since)}


def needed_version(block: FieldGroup) -> int:
    """The oldest version of the format that can hold a block."""
    values = vars(block)
    own = [
        since.version
        for name, (since, default) in _declared(type(block)).items()
        if values[name] != default and values[name] not in since.except_for
    ]
    return max([1, *own, *(needed_version(v) for v in values.values() if FieldGroup in type(v).__mro__)])


def newer_fields(block: FieldGroup, version: int) -> dict[str, Any]:
    """The fields that a version of the format lacks, nested as pydantic's ``exclude`` takes them."""
    inner = {name: newer_fields(v, version) for name, v in block if FieldGroup in type(v).__mro__}
    declared = _declared(type(block)).items()
    return inner | {
        name: True for name, (since, _) in declared if since.version > version and not since.except_for
    }
