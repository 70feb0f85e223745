title: Valuation and Optimal Capital Structure
author: the capstruct contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.venv, _build, .github, .ci, "**.ipynb_checkpoints", .mypy_cache, .pytest_cache]

execute:
  # "cache" would publish stale numbers after a change in the library.
  execute_notebooks: force
  timeout: 120
  stderr_output: error

# For the Colab, Binder and source buttons, as in https://github.com/OWNER/NAME. With no address,
# there are no such buttons. A build on GitHub finds it by itself, but set it all the same and run
# `make outputs`: that tells each chapter, opened in Colab, where to fetch the library.
repository:
  url: ""
  branch: main

# The online book's own address, if it is not that repository's on GitHub Pages.
html:
  baseurl: ""

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

sphinx:
  extra_extensions: [sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon]
  local_extensions:
    book_extension: tools
    citations: tools
    maths_breaks: tools/formats
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: code
    html_show_copyright: false
    html_title: Valuation and Optimal Capital Structure
    myst_dmath_allow_digits: false
    myst_heading_anchors: 2
    napoleon_attr_annotations: false
    napoleon_use_ivar: true
    # A slider's plain HTML is shown instead of its widget, so no widget script is needed.
    nb_ipywidgets_js: {}
    nb_merge_streams: true
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
