"""Running notebook cells with this very Python, whichever kernels the machine has registered."""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient
from nbformat import NotebookNode


@contextmanager
def running(notebook: NotebookNode, scratch: Path, **options: Any) -> Iterator[NotebookClient]:
    """A client for the notebook, with a fresh kernel that works in the folder `scratch`."""
    ensure_event_loop(prefer_selector_loop=True)  # pyzmq cannot use Windows' default loop
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    manager.connection_file = str(scratch / ".kernel.json")
    if os.name == "posix" and len(os.fsencode(scratch)) < 90:  # the limit on a socket's path
        # With socket files, kernels that start together cannot race for the same ports.
        manager.transport, manager.ip = "ipc", str(scratch / ".kernel")
    client = NotebookClient(
        notebook, km=manager, record_timing=False, shutdown_kernel="immediate", **options
    )
    environment = os.environ | {
        "IPYTHONDIR": str(scratch / ".ipython"),  # none of the user's start-up files
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    client.reset_execution_trackers()
    with client.setup_kernel(cwd=str(scratch), env=environment, cleanup_kc=True, **quiet):
        yield client
