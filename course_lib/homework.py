"""The name by which notebooks up to release 0.3 import `course_tools.homework`."""

from course_tools.homework import *  # noqa: F403
from course_tools.homework import __all__ as __all__
