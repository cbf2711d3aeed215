"""Long work shows itself on a terminal, and stops when asked, leaving nothing behind."""

import os
import pty
import select
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil
import pytest
from like_windows import WITHOUT_FORK, WITHOUT_PRCTL, starting_with
from plain import COMMAND

pytestmark = pytest.mark.slow

SYSTEMS = {"Linux": "", "no fork": WITHOUT_FORK, "no prctl": WITHOUT_PRCTL}
on_each_system = pytest.mark.parametrize("system", SYSTEMS.values(), ids=list(SYSTEMS))

# Every count becomes a call into FLINT that takes hours, and holds the interpreter's lock.
ENDLESS_COUNTS = """
import os, flint, lozenge.counting.paths.plans as determinants

def endless(*_, **__):
    number = flint.fmpz(7) ** 10**6
    os.mkdir(f"busy-{os.getpid()}")
    pow(flint.fmpz(3), number, number + 2)

determinants.DeterminantPlan.__init__ = endless
"""
LONG_WORK = {
    "count": ["count", "hexagon(3)", "-m", "paths"],
    "sweep": ["sweep", "hexagon(n)", "n=3", "-m", "paths"],
}
on_long_work = pytest.mark.parametrize("line", LONG_WORK.values(), ids=list(LONG_WORK))


@pytest.fixture(autouse=True)
def as_in_the_foreground():
    """A job in the background ignores Ctrl-C, and its children would too."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        (["sample", "hexagon(1500)", "-o", "never.png"], b"shuffle"),
        (["sample", "cored(500,500,20)", "--force"], b"sampling this region (about"),
        (
            ["prob", "cored(170,170,6)", "--force", "-o", "never.csv"],
            b"finding all probabilities (about",
        ),
        (
            ["count", "hexagon(150)", "-m", "enumerate", "--force"],
            b"counting this region by enumerate",
        ),
        (["partitions", "total", "300000", "--force"], b"this count (about"),
        (["sweep", "hexagon(n)", "n=700", "-m", "paths", "--force", "-j", "1"], b"sweeping"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_progress_and_ctrl_c(line, shown):
    check_progress_and_ctrl_c(line, shown, os.environ)


def test_progress_and_ctrl_c_without_fork(tmp_path_factory):
    line = ["count", "hexagon(700)", "-m", "paths", "--force"]
    environment = starting_with(WITHOUT_FORK, tmp_path_factory)
    check_progress_and_ctrl_c(line, b"by paths (about", environment)


def check_progress_and_ctrl_c(line, shown, environment):
    ours, theirs = pty.openpty()
    streams = {"stderr": theirs, "stdout": subprocess.PIPE, "env": {**environment, "TERM": "xterm"}}
    with subprocess.Popen([*COMMAND, *line], **streams) as process:
        try:
            seen = b""
            while shown not in seen:
                assert select.select([ours], [], [], 60)[0], seen
                seen += os.read(ours, 1000)
            children = psutil.Process(process.pid).children(recursive=True)
            process.send_signal(signal.SIGINT)
            assert (process.wait(10), process.stdout.read(), os.listdir()) == (130, b"", [])
            assert children and all(map(is_gone, children))
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


@contextmanager
def inside_flint(line, system, tmp_path_factory):
    """The command, the process that works, and all of the command's descendants."""
    environment = starting_with(system + ENDLESS_COUNTS, tmp_path_factory)
    streams = {"stderr": subprocess.PIPE, "env": environment, "start_new_session": True}
    with subprocess.Popen([*COMMAND, *line], **streams) as process:
        family = []
        try:
            wait_until(os.listdir)
            worker = psutil.Process(int(os.listdir()[0].removeprefix("busy-")))
            before = worker.cpu_times().user
            wait_until(lambda: worker.cpu_times().user > before + 0.1)
            family = psutil.Process(process.pid).children(recursive=True)
            yield process, worker, family
        finally:
            for member in [process, *family]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()


@on_each_system
@on_long_work
def test_ctrl_c_inside_flint(line, system, tmp_path_factory):
    with inside_flint(line, system, tmp_path_factory) as (process, _, family):
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        assert (process.wait(10), process.stderr.read()) == (130, b"")
        assert family and all(map(is_gone, family))


@on_each_system
@on_long_work
def test_a_killed_command_takes_its_work_with_it(line, system, tmp_path_factory):
    with inside_flint(line, system, tmp_path_factory) as (process, worker, family):
        process.kill()
        wait_until(lambda: all(map(is_gone, [worker, *family])))


@on_each_system
def test_work_that_is_killed_is_reported(system, tmp_path_factory):
    with inside_flint(LONG_WORK["count"], system, tmp_path_factory) as (process, worker, _):
        worker.kill()
        assert (b"was killed" in process.stderr.read(), process.wait()) == (True, 2)


@on_each_system
def test_a_draft_does_not_outlive_ctrl_c(system, tmp_path_factory):
    slow_renaming = "import pathlib, time; pathlib.Path.replace = lambda *_: time.sleep(60)"
    environment = starting_with(system + slow_renaming, tmp_path_factory)
    line = [*COMMAND, "convert", "hexagon(2)", "-o", "never.json"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, env=environment) as process:
        wait_until(os.listdir)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait(), os.listdir()) == (b"", 130, [])
