"""`course-lib build`: stored outputs, student copies and figures."""
