"""The target of the `course-lib` script that releases up to 0.3 installed."""

from course_tools.cli import main as main
