"""Heat-bath sweeps on heights, 64 lattice points to a machine word.

Three lattice edges leave each point (east, northwest, southwest) and three enter it. If lozenges
cross all three entering edges, the height there can rise: a flip makes them cross the leaving
edges instead. So a flip is the complement of six bits, and heights need not be stored.

Points come in three colours, and those of one colour flip independently. `edges[colour, kind]`
has one bit for each point of that colour, for the leaving edge that a lozenge of that kind
crosses. Point m is bit m // words of word m % words, so that a neighbour is a few words away.
"""

import numpy as np

from lozenge.algebra.arrays import Array
from lozenge.base.jit import compiled
from lozenge.sampling.words import word


@compiled
def _xor_shifted(target: Array, source: Array, shift: int) -> None:
    """Point m of `target` is XORed with point m - shift of `source`."""
    words, one = len(target), np.uint64(1)
    cut = shift if shift >= 0 else words + shift
    head, wrapped = target[:cut], source[words - cut :]
    tail, straight = target[cut:], source[: words - cut]
    head_bits, tail_bits = (one, one - one) if shift >= 0 else (one - one, one)
    for w in range(cut):
        head[w] ^= wrapped[w] << head_bits
    for w in range(words - cut):
        tail[w] ^= straight[w] >> tail_bits


@compiled
def _flip(edges: Array, colour: int, coins: Array, free: Array, shifts: Array, room: Array) -> None:
    """Raise the free points of a colour whose coin is 1, and lower the others, where possible."""
    before = (colour + 2) % 3
    room[:3] = 0
    for kind in range(3):
        _xor_shifted(room[kind], edges[before, kind], shifts[before, kind])
    in0, in1, in2, flips = room[0], room[1], room[2], room[3]
    out0, out1, out2 = edges[colour, 0], edges[colour, 1], edges[colour, 2]
    for w in range(len(coins)):
        rising = in0[w] & in1[w] & in2[w] & coins[w]
        falling = out0[w] & out1[w] & out2[w] & ~coins[w]
        flips[w] = (rising | falling) & free[w]
    for kind in range(3):
        _xor_shifted(edges[colour, kind], flips, 0)
        _xor_shifted(edges[before, kind], flips, -shifts[before, kind])


@compiled
def _biased_coins(coins: Array, free: Array, digits: Array) -> bool:
    """Turn random words into coins with the chances whose binary digits are `digits[word]`.

    Each point's uniform number is compared with its chance, digit by digit, until they differ.
    False if some comparison outlasts the digits.
    """
    for w in range(len(coins)):
        key, tied, heads, depth = coins[w], free[w], np.uint64(0), 0
        while tied:
            if depth == digits.shape[1]:
                return False
            differ = tied & (word(key, depth) ^ digits[w, depth])
            heads |= differ & digits[w, depth]
            tied ^= differ
            depth += 1
        coins[w] = heads
    return True


@compiled
def run_sweeps(
    chains: Array, free: Array, shifts: Array, digits: Array, key: np.uint64, first: int, last: int
) -> bool:
    """The sweeps at times -first, ..., -last - 1. With no `digits` the coins are fair."""
    words = free.shape[1]
    coins, room = np.empty(words, dtype=np.uint64), np.empty((4, words), dtype=np.uint64)
    for time in range(first, last, -1):
        for colour in range(3):
            start = (3 * time + colour) * words
            for w in range(words):
                coins[w] = word(key, start + w)
            if digits.shape[2] and not _biased_coins(coins, free[colour], digits[colour]):
                return False
            for chain in range(len(chains)):
                _flip(chains[chain], colour, coins, free[colour], shifts, room)
    return True


def push_to_extreme(edges: Array, coin: int, free: Array, shifts: Array) -> None:
    """Flip one way until nothing moves: down for coin 0, up for coin 1."""
    coins = np.full(free.shape[1], coin * (2**64 - 1), dtype=np.uint64)
    room, moved = np.empty((4, len(coins)), dtype=np.uint64), True
    while moved:
        moved = False
        for colour in range(3):
            _flip(edges, colour, coins, free[colour], shifts, room)
            moved |= bool(room[3].any())
