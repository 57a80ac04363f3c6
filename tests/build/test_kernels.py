import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from nbformat.v4 import new_notebook

from course_tools.build import kernels


def test_on_windows_kernels_are_driven_by_a_selector_loop(tmp_path, monkeypatch):
    class Policy:
        def new_event_loop(self):
            return wanted

    def first_step():
        with pytest.raises(ZeroDivisionError), kernels.running(new_notebook(), tmp_path):
            pass
        return asyncio.get_event_loop()

    wanted = asyncio.SelectorEventLoop()
    monkeypatch.setattr(asyncio, "WindowsSelectorEventLoopPolicy", Policy, raising=False)
    monkeypatch.setattr(kernels, "KernelSpecManager", lambda **_: 1 / 0)
    with monkeypatch.context() as patch, ThreadPoolExecutor() as pool:
        patch.setattr(sys, "platform", "win32")
        assert pool.submit(first_step).result() is wanted
    wanted.close()
