"""The size of the machine's memory, which even --force does not pass."""

import ctypes
import os
import struct
from types import SimpleNamespace

import psutil
import pytest

from lozenge import LimitError
from lozenge.base import limits
from lozenge.base.limits import Cost, forcing
from lozenge.base.memory import physical_memory


@pytest.fixture
def no_sysconf(monkeypatch):
    monkeypatch.delattr(os, "sysconf")
    physical_memory.cache_clear()
    yield
    physical_memory.cache_clear()


def forced(gigabytes):
    with forcing(True):
        Cost(1, gigabytes * 1e9).check("this", "use less")


def test_this_machine():
    assert physical_memory() == pytest.approx(psutil.virtual_memory().total, rel=0.01)


def test_windows_is_asked(no_sysconf, monkeypatch):
    def fill(pointer):
        """MEMORYSTATUSEX has 64 bytes. It starts with that length, the load, and the total."""
        if struct.unpack("I", ctypes.string_at(pointer, 4)) != (64,):
            return 0
        ctypes.memmove(pointer, struct.pack("II7Q", 64, 50, 16 * 10**9, *[1] * 6), 64)
        return 1

    windll = SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=fill))
    monkeypatch.setattr(ctypes, "windll", windll, raising=False)
    forced(15)
    with pytest.raises(LimitError, match="more than this machine has"):
        forced(17)


def test_an_unknown_size_is_taken_to_be_modest(no_sysconf):
    forced(7)
    with pytest.raises(LimitError, match="the 8 GB assumed"):
        forced(9)


def test_a_small_machine_is_not_blamed_on_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "physical_memory", lambda: 2e9)
    with pytest.raises(LimitError, match=r"about 3\.0 GB, more than this machine has, so"):
        forced(3)
