"""Interpreters that run some code as they start, such as code that hides what Windows lacks."""

import os

# On Windows getppid gives the same answer after the parent has died, and select takes no pipe.
WITHOUT_FORK = """
import os, select, signal, subprocess, sys
for name in "fork forkpty sysconf sched_getaffinity killpg setsid".split():
    delattr(os, name)
for name in "pthread_sigmask SIGHUP SIGQUIT SIGALRM alarm setitimer".split():
    delattr(signal, name)
sys.modules["fcntl"] = sys.modules["resource"] = None
os.getppid = lambda parent=os.getppid(): parent
select.select = None
"""

# As on macOS: there is fork, but the kernel does not end a child with its parent.
WITHOUT_PRCTL = """
import lozenge.base.lifetime
lozenge.base.lifetime._KERNEL_ENDS_ORPHANS = False
"""


def starting_with(code, tmp_path_factory, **variables):
    """An environment in which every interpreter runs this code first."""
    folder = tmp_path_factory.mktemp("site")
    (folder / "sitecustomize.py").write_text(code)
    path = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    return {**os.environ, "PYTHONPATH": path, **variables}
