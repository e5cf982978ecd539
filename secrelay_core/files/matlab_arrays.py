"""MATLAB's ``.mat`` files of versions 5 to 7, which SciPy reads.

SciPy trusts the sizes and type codes in a file: a damaged one can exhaust the memory or crash the process.
So the file is first unpacked within the limit, and rebuilt from the variables whose structure is sound.
MathWorks' "MAT-File Format" describes that structure.
"""

import io
import itertools
import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from secrelay_core.files.archives import check_unpacked_size, refusing_damage
from secrelay_core.files.numpy_arrays import Variable
from secrelay_core.model import limits
from secrelay_core.support.errors import InputError

_HEADER_BYTES = 128
_BYTE_ORDERS = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}
# The types of element, and the classes of array.
_MATRIX, _COMPRESSED, _DATA_TYPES = 14, 15, {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _TEXT, _NUMBERS, _IS_COMPLEX = 1, 2, 4, range(6, 16), 0x800
_OPAQUE = 17  # the class of tables and strings, which have no shape before their name
_MOST_ELEMENTS = 100_000


def is_mat_file(data: bytes) -> bool:
    """Whether the bytes start with the header of a MAT-file of version 5 to 7."""
    return data[_HEADER_BYTES - 4 : _HEADER_BYTES] in _BYTE_ORDERS and data.startswith(b"MATLAB")


def mat_variables(data: bytes, most_bytes: int) -> dict[str, Variable]:
    """The file's arrays by name. A struct's fields are named as in ``results.alice_relay``."""
    from scipy.io import loadmat  # slow to load

    with refusing_damage("MATLAB file"):
        rebuilder = _Rebuilder(_BYTE_ORDERS[data[_HEADER_BYTES - 4 : _HEADER_BYTES]])
        variables: dict[str, Variable] = {}
        for matrix in rebuilder.variables(memoryview(data)[_HEADER_BYTES:], most_bytes):
            file: Any = io.BytesIO(data[:_HEADER_BYTES] + matrix)
            for name, value in loadmat(file).items():
                if not name.startswith("__"):
                    variables.update(_flattened(name, value))
    problem = "MATLAB's tables, strings, objects and sparse matrices cannot be read."
    for name in rebuilder.unreadable:
        variables[name] = InputError(f"{problem} Save full matrices, or use writetable.")
    return variables


def _flattened(name: str, value: Any) -> Iterator[tuple[str, Variable]]:
    if value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _flattened(f"{name}.{field}", value.flat[0][field])
    elif not value.size or (value.dtype == object and value.flat[0] is None):  # or a struct with no fields
        yield name, np.empty(0)
    elif not value.dtype.hasobject:
        yield name, value
    elif not value.dtype.names and all(np.size(cell) == 1 and cell.dtype.kind == "U" for cell in value.flat):
        yield name, np.array([cell.item()[: limits.LABEL_LENGTH + 1] for cell in value.flat])
    else:
        yield name, InputError("it is an array of cells or structs. Save a matrix with a row for each relay.")


class _Rebuilder:
    """Copies the sound parts of a file. A fault in its structure raises ``ValueError``."""

    def __init__(self, byte_order: str) -> None:
        self.unreadable: list[str] = []  # the names of the variables that were not copied
        self._order = byte_order
        self._count = itertools.count()

    def variables(self, body: memoryview, most_bytes: int) -> Iterator[bytes]:
        """Each variable as an element that is not compressed."""
        unpacked = 0
        for number, (kind, content, _) in enumerate(self._elements(body), start=1):
            if number > limits.FILE_PARTS:
                raise InputError(f"the file has more than {limits.FILE_PARTS:,} variables.")
            if kind == _COMPRESSED:
                inflater = zlib.decompressobj()
                tag = inflater.decompress(content, 8)
                kind, size = struct.unpack(f"{self._order}II", tag)
                check_unpacked_size(unpacked + size, most_bytes)
                content = memoryview(inflater.decompress(inflater.unconsumed_tail, size + 8))
                _require(inflater.eof)
            unpacked += len(content)
            _require(kind == _MATRIX)
            if matrix := self._matrix(content, 0):
                yield self._tagged(matrix)

    def _elements(self, body: memoryview) -> Iterator[tuple[int, memoryview, memoryview]]:
        """The type, the content and the whole of each element."""
        at = 0
        while at < len(body):
            if next(self._count) > _MOST_ELEMENTS:
                raise InputError("the file holds too many cells and fields. Save the gains alone.")
            kind, size = struct.unpack_from(f"{self._order}II", body, at)
            start, end = at + 8, at + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
            if kind >> 16:  # an element of up to four bytes shares its tag's space
                kind, size, start, end = kind & 0xFFFF, kind >> 16, at + 4, at + 8
                _require(kind in _DATA_TYPES)
            _require(start + size <= min(end, len(body)))
            yield kind, body[start : start + size], body[at:end]
            at = end

    def _matrix(self, content: memoryview, depth: int) -> bytes:
        """An array's content, or nothing if it is of a class that holds no gains."""
        if not content:
            return b""
        parts = list(self._elements(content))
        flags, _ = struct.unpack(f"{self._order}II", parts[0][1])
        array_class = flags & 0xFF
        if array_class not in (_CELL, _STRUCT, _TEXT, *_NUMBERS) or depth > limits.NESTING:
            name = bytes(parts[1 if array_class == _OPAQUE else 2][1][:63]).decode("ascii", "replace")
            self.unreadable.append(name if name.isidentifier() else "an object inside a struct or a cell")
            return b""
        shape = np.frombuffer(parts[1][1], f"{self._order}i4").tolist()
        _require(2 <= len(shape) <= 32 and min(shape) >= 0)
        _require(math.prod(filter(None, shape)) <= max(len(content), limits.CHANNELS.high))
        # The flags, the shape and the name come first. Then comes the data, or a struct's field names.
        plain, nested = 4 + bool(flags & _IS_COMPLEX and array_class != _TEXT), 0
        if array_class == _CELL:
            plain, nested = 3, math.prod(shape)
        elif array_class == _STRUCT:
            [name_length] = struct.unpack(f"{self._order}i", parts[3][1])
            _require(name_length > 0)
            plain, nested = 5, math.prod(shape) * (len(parts[4][1]) // name_length)
        _require(len(parts) == plain + nested and all(kind in _DATA_TYPES for kind, _, _ in parts[:plain]))
        _require(all(kind == _MATRIX for kind, _, _ in parts[plain:]))
        inner = (self._tagged(self._matrix(part, depth + 1)) for _, part, _ in parts[plain:])
        return b"".join([*(whole for _, _, whole in parts[:plain]), *inner])

    def _tagged(self, content: bytes) -> bytes:
        padded = content + bytes(-len(content) % 8)
        return struct.pack(f"{self._order}II", _MATRIX, len(padded)) + padded


def _require(sound: bool) -> None:
    if not sound:
        raise ValueError("the structure of the file is broken")
