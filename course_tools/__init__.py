"""The `course-lib` command, and what only it needs."""
