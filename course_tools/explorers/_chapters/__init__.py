"""The explorers, in a module for each notebook."""
