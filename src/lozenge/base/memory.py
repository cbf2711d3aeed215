"""How much memory this machine has."""

import os
from functools import cache


def _by_sysconf() -> int:
    try:
        return max(os.sysconf("SC_PAGE_SIZE"), 0) * max(os.sysconf("SC_PHYS_PAGES"), 0)
    except (AttributeError, ValueError, OSError):
        return 0


def _by_windows() -> int:
    import ctypes

    class MemoryStatus(ctypes.Structure):
        """MEMORYSTATUSEX, of sysinfoapi.h."""

        _fields_ = (
            ("length", ctypes.c_uint32),
            ("load", ctypes.c_uint32),
            ("total_physical", ctypes.c_uint64),
            ("other_sizes", ctypes.c_uint64 * 6),
        )

    libraries = getattr(ctypes, "windll", None)
    status = MemoryStatus(length=ctypes.sizeof(MemoryStatus))
    if libraries and libraries.kernel32.GlobalMemoryStatusEx(ctypes.pointer(status)):
        return int(status.total_physical)
    return 0


@cache
def physical_memory() -> int | None:
    """In bytes, or None if the system does not say."""
    return _by_sysconf() or _by_windows() or None
