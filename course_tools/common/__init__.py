"""What several commands need: the course's own files, editions of notebooks, safe writing."""
