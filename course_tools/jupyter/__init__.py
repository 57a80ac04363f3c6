"""What is installed into Jupyter: an extension for its server, and one for JupyterLab."""
