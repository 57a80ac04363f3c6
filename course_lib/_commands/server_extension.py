"""The name by which Jupyter's settings turn on the course's server extension."""

from course_tools.jupyter.server_extension import (
    _jupyter_server_extension_points as _jupyter_server_extension_points,
)
