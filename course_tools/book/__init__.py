"""The Python behind the web site's pages: it runs their cells, in the reader's browser."""
