"""What any Jupyter server in this environment does for the explorers."""

import inspect
from functools import wraps
from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
OURS = ("<Explorer: ", "<Practice: ")  # how the course's own widgets begin, as text


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    _send_without_delay()


async def _start_jupyter_server_extension(server: Any) -> None:
    """Only now is the contents manager final: jupytext, for one, replaces it while loading."""
    contents, usual_get = server.contents_manager, server.contents_manager.get
    contents.register_pre_save_hook(lambda model, **_: _with_stills(model))

    # On opening too, for notebooks that were saved without this extension. There is no such hook.
    @wraps(usual_get)
    def get(*args: Any, **kwargs: Any) -> Any:
        async def when_read() -> Any:
            return _with_stills(await model)

        model = usual_get(*args, **kwargs)
        return when_read() if inspect.isawaitable(model) else _with_stills(model)

    contents.get = get


def _with_stills(model: Any) -> Any:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        keep_stills(model["content"])
    return model


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop each explorer's link to its widget, which dies with the kernel. Its picture stays."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if WIDGET_VIEW in data and "".join(data.get("text/plain", "")).startswith(OURS):
                del data[WIDGET_VIEW]


def _send_without_delay() -> None:
    """Turn off Nagle's algorithm on kernel sockets: it can hold a frame back for 40 ms."""
    from jupyter_server.services.kernels.websocket import KernelWebsocketHandler

    usual_open = KernelWebsocketHandler.open

    def open_without_delay(handler: KernelWebsocketHandler, *args: Any, **kwargs: Any) -> Any:
        handler.set_nodelay(True)
        return usual_open(handler, *args, **kwargs)

    KernelWebsocketHandler.open = open_without_delay  # type: ignore[method-assign, assignment]
