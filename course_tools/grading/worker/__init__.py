"""The part of grading that runs in a submission's own process. No verdict is reached here.

It starts once for each submission, so it must import little: no IPython, and no Jupyter.
"""
