"""The `course-lib` command."""
