"""Successive-cancellation list decoding (I. Tal and A. Vardy, 2015), for frozen bits that are all zero.

A *path* is one guess at the input bits so far, and its *score* is the logarithm of its probability. At each
bit that is not frozen every path forks, and the likeliest are kept. A list of one is plain successive
cancellation. Subcodes that are all frozen, or in which no fork could be kept, are decided in one step.
"""

import math
from typing import NamedTuple

import numpy as np

from secrelay_core.support.arrays import Bits, Flags, Floats, Ints
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel, inner_kernel
from secrelay_core.wiretap.polar import combined

_DEPTH = math.log(1e8)  # a path this far below the best is dropped, even if the list has room
_TINY = 1e-300
_SOFT, _WORDS = 0, 1


class _Tree(NamedTuple):
    """The decoder's memory. A row of ``soft`` or ``words`` holds a subcode of each size at [size, 2·size).

    Paths share what they had before they forked: ``row[path, _SOFT or _WORDS, log2(size)]`` says which row
    has a path's soft bits, or its last decided subcode, of that size.
    """

    soft: Floats
    words: Bits
    row: Ints
    score: Floats
    forks: Floats  # the score of each path's likelier continuation, and then of its other one
    kept: Ints  # the forks that survive


class Paths(NamedTuple):
    """Decoded codewords, with their scores and the rows of the input that they continue."""

    words: Bits
    score: Floats
    parent: Ints


@inlined_kernel
def _descend(tree: _Tree, count: int, level: int, second_half: bool) -> None:
    """Find each path's soft bits of one half of the subcode above this level."""
    soft, size = tree.soft, np.uint64(1 << level)
    first, second = size + size, size + size + size
    for path in range(count):
        above, left = tree.row[path, _SOFT, level + 1], tree.row[path, _WORDS, level]
        if second_half:
            for i in range(size):
                sign = 1.0 - 2.0 * tree.words[left, size + i]
                soft[path, size + i] = combined(sign * soft[above, first + i], soft[above, second + i])
        else:
            for i in range(size):
                soft[path, size + i] = soft[above, first + i] * soft[above, second + i]
        tree.row[path, _SOFT, level] = path


@inlined_kernel
def _score_forks(tree: _Tree, count: int, size: int, frozen: bool) -> None:
    """Score each path's likeliest word of a subcode that is all frozen or all free, and then its others."""
    for path in range(count):
        loss, chance = 0.0, 1.0
        for i in range(size, 2 * size):
            soft = tree.soft[path, np.uint64(i)]
            chance *= 0.5 + 0.5 * (soft if frozen else abs(soft))
            if chance < 1e-200:
                loss, chance = loss + math.log(max(chance, _TINY)), 1.0
        tree.forks[2 * path] = tree.score[path] + loss + math.log(chance)
        others = 0.0 if frozen else 1.0 if loss else 1 - chance
        tree.forks[2 * path + 1] = tree.score[path] + math.log(others) if others else -np.inf


@inlined_kernel
def _is_settled(tree: _Tree, count: int) -> bool:
    """Whether no path's other words could stay in the list, even if they were one."""
    best, worst, other = -np.inf, np.inf, -np.inf
    for path in range(count):
        best, worst = max(best, tree.forks[2 * path]), min(worst, tree.forks[2 * path])
        other = max(other, tree.forks[2 * path + 1])
    return other < best - _DEPTH or (count == len(tree.score) and other < worst)


@inlined_kernel
def _copy_row(row: Ints, source: int, target: int) -> None:
    for part in range(2):
        for level in range(row.shape[2]):
            row[target, part, np.uint64(level)] = row[source, part, np.uint64(level)]


@inner_kernel
def _keep_best(tree: _Tree, count: int) -> int:
    """Choose the surviving forks, best first, and give each its parent's memory. Returns how many."""
    forks, kept, most, found = tree.forks, tree.kept, len(tree.score), 0
    for turn in range(2 * count):  # an insertion sort, which is quick because the paths are nearly in order
        fork = 2 * turn if turn < count else 2 * (turn - count) + 1
        place = found
        while place and forks[kept[place - 1]] < forks[fork]:
            kept[place] = kept[place - 1]
            place -= 1
        kept[place], found = fork, min(found + 1, most)
    while forks[kept[found - 1]] < forks[kept[0]] - _DEPTH:
        found -= 1
    for path in range(found):  # by way of the spare rows, since a parent's own row may be overwritten
        if kept[path] // 2 != path:
            _copy_row(tree.row, kept[path] // 2, most + path)
    for path in range(found):
        tree.score[path] = forks[kept[path]]
        if kept[path] // 2 != path:
            _copy_row(tree.row, most + path, path)
    return found


@inlined_kernel
def _ascend(tree: _Tree, path: int, level: int, end: int, frozen: bool) -> None:
    """Write a path's decided subcode, which ends at input bit ``end``, and encode those that it completes."""
    words, size, whole = tree.words, 1 << level, end & -end
    own, flipped, stop = tree.row[path, _SOFT, level], tree.kept[path] & 1, 2 * whole
    for i in range(size):
        negative = tree.soft[own, np.uint64(size + i)] < 0
        words[path, np.uint64(stop - size + i)] = 0 if frozen else negative ^ flipped
    while size < whole:
        left = tree.row[path, _WORDS, level]
        for i in range(size):
            right = words[path, np.uint64(stop - size + i)]
            words[path, np.uint64(stop - 2 * size + i)] = words[left, np.uint64(size + i)] ^ right
        size, level = 2 * size, level + 1
    tree.row[path, _WORDS, level] = path


@inner_kernel
def _search(tree: _Tree, count: int, free_before: Ints) -> int:
    """Decode one codeword from ``count`` paths. ``free_before`` counts the bits that are not frozen."""
    bit, level, single = 0, tree.row.shape[2] - 1, len(tree.score) == 1
    while bit < len(free_before) - 1:
        if bit:
            while not bit >> level & 1:
                level += 1
            _descend(tree, count, level, True)
        while True:
            free = free_before[bit + (1 << level)] - free_before[bit]
            if free == 0 or free == 1 << level:
                if single:
                    break
                _score_forks(tree, count, 1 << level, free == 0)
                if free <= 1 or _is_settled(tree, count):
                    break
            level -= 1
            _descend(tree, count, level, False)
        if not single:
            count = _keep_best(tree, count)
        bit += 1 << level
        for path in range(count):
            _ascend(tree, path, level, bit, not free)
    return count


@kernel
def decode(soft: Floats, score: Floats, codeword: Ints, frozen: Flags, most: int) -> Paths:
    """Extend paths through one polar code, and keep up to ``most`` for each codeword, best first.

    Each row of ``soft`` and ``score`` is a path so far. ``codeword`` says whose it is, and does not fall. A
    list of one keeps no score.
    """
    rows, length = soft.shape
    levels, room = round(math.log2(length)) + 1, most * (1 + np.count_nonzero(np.diff(codeword)))
    tree = _Tree(
        np.empty((most, 2 * length)),
        np.empty((most, 2 * length), np.uint8),
        np.zeros((2 * most, 2, levels), np.int64),
        np.empty(most),
        np.empty(2 * most),
        np.zeros(most + 1, np.int64),
    )
    words, scores, parents = np.empty((room, length), np.uint8), np.empty(room), np.empty(room, np.int64)
    free_before, start, done = np.zeros(length + 1, np.int64), 0, 0
    for bit in range(length):
        free_before[bit + 1] = free_before[bit] + (not frozen[bit])
    while start < rows:
        count = 0
        while start + count < rows and codeword[start + count] == codeword[start]:
            for i in range(length):
                tree.soft[count, length + i] = soft[start + count, i]
            tree.score[count], tree.row[count, _SOFT, -1] = score[start + count], count
            count += 1
        for path in range(_search(tree, count, free_before)):
            for i in range(length):
                words[done, i] = tree.words[path, length + i]
            scores[done], parents[done] = tree.score[path], start + tree.row[path, _SOFT, -1]
            done += 1
        start += count
    return Paths(words[:done], scores[:done], parents[:done])
