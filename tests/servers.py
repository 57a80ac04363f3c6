"""Real Jupyter servers, without a browser."""

import json
import os
import subprocess
import sys
import urllib.request
from contextlib import contextmanager

from tests.jupyterlab import free_port, stop, wait_for_server

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def server(home, *command):
    places = {f"JUPYTER_{kind}_DIR": str(home) for kind in ("CONFIG", "DATA", "RUNTIME")}
    options = ["--no-browser", "--ip=127.0.0.1", f"--port={free_port()}"]
    process = subprocess.Popen([sys.executable, "-m", *command, *options], env=os.environ | places)

    def ask(path, method="GET", body=None):
        request = urllib.request.Request(
            f"{info['url']}{path}?token={info['token']}", body and json.dumps(body).encode()
        )
        request.method = method
        return DIRECT.open(request).read().decode()

    try:
        info = wait_for_server(home, process)
        yield ask
    finally:
        stop(process)
