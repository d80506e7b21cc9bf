"""Limits that a process puts on itself before it runs somebody's query."""

import ctypes
import errno
import math
import platform
import resource
import signal
import struct
import sys
from contextlib import suppress

_SYSTEM_CALLS = {"x86_64": (0xC000003E, 41), "aarch64": (0xC00000B7, 198)}
"""For each machine, its audit architecture and the number of socket()."""
_LOAD, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x15, 0x35, 0x06
_ALLOW, _FAIL = 0x7FFF0000, 0x00050000 | errno.EACCES
_X32_CALLS = 0x40000000
_SET_NO_NEW_PRIVILEGES, _SET_SECCOMP, _FILTER = 38, 22, 2


def limit(seconds: float, memory: int, output: int) -> None:
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    signal.alarm(math.ceil(seconds) + 1)  # In case the server dies before it can kill us.
    for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, memory), (resource.RLIMIT_FSIZE, output)):
        with suppress(ValueError):  # The system's own limit is lower.
            resource.setrlimit(kind, (most, most))


def forbid_sockets() -> bool:
    """Makes socket() fail in this thread and those it starts. False where the system has no way to."""
    if platform.system() == "Darwin":
        named_profile = ctypes.c_uint64(1)
        return not ctypes.CDLL(None).sandbox_init(b"no-network", named_profile, ctypes.byref(ctypes.c_char_p()))
    if sys.platform != "linux" or platform.machine() not in _SYSTEM_CALLS or sys.maxsize < 2**32:
        return False
    architecture, socket = _SYSTEM_CALLS[platform.machine()]
    steps = [  # An instruction, how many to skip if true, how many if false, and its operand.
        (_LOAD, 0, 0, 4),
        (_IF_EQUAL, 0, 4, architecture),
        (_LOAD, 0, 0, 0),
        (_IF_AT_LEAST, 2, 0, _X32_CALLS),
        (_IF_EQUAL, 1, 0, socket),
        (_RETURN, 0, 0, _ALLOW),
        (_RETURN, 0, 0, _FAIL),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    return not (
        prctl(_SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0) or prctl(_SET_SECCOMP, _FILTER, ctypes.addressof(program), 0, 0)
    )


def forbid_descriptors() -> None:
    """The portable way to forbid sockets. It forbids files too, and a large store opens its own as it goes."""
    resource.setrlimit(resource.RLIMIT_NOFILE, (0, 0))
