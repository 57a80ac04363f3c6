"""Two modules that installed files name. Their code is in course_tools."""
