"""Everything that surrounds `course_lib`: explorers, homework, grading and the web site.

Notebooks import `course_tools.explorers` and `course_tools.homework`. The other folders are the
course's own machinery, and may change in any release.
"""
