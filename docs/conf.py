"""Sphinx's settings. Build the manual with ``sphinx-build -W docs docs/_build``."""

from evaluator import __version__

project = "schedule-evaluator"
release = __version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_click"]
exclude_patterns = ["_build"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True}
python_use_unqualified_type_names = True
python_maximum_signature_line_length = 90
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"
html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
smartquotes = False  # it would turn the two hyphens of a flag into a dash
