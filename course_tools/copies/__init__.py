"""`start`, `copy`, `handout` and `update`: getting the course to students, and keeping it right."""
