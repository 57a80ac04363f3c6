"""The name by which notebooks up to release 0.3 import `course_tools.explorers`."""

from course_tools.explorers import *  # noqa: F403
from course_tools.explorers import __all__ as __all__
