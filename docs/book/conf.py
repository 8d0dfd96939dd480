"""Sphinx settings for the web book. `build.py` gathers the pages and runs the lessons."""

project = html_title = "The worm-like chain"
author = copyright = "the wlc_teach authors"
language = "en"

extensions = ["myst_nb", "search"]  # search.py is beside build.py
myst_enable_extensions = ["dollarmath", "amsmath", "html_image"]
myst_heading_anchors = 3
# A lecturer's own notebook may skip a level of heading, or hold code that cannot be coloured.
suppress_warnings = ["myst.header", "misc.highlighting_failure"]
nb_execution_mode = "off"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_fullscreen_button": False,
    "use_download_button": False,
    "navigation_with_keys": False,  # the arrow keys belong to the sliders
    "navbar_persistent": [],  # or a second search box takes a bar of its own
}
html_context = {"default_mode": "light"}  # the figures are drawn on white
html_static_path = ["static"]
html_css_files = ["book.css", "tweezers.css"]  # build.py writes the tweezers' style and script
html_js_files = [
    *("explore.js", "check.js", "equations.js", "print.js"),
    *("words.js", "landing.js"),
    *("noise.js", "fit.js", "fit-view.js", "tweezers.js"),
]
html_copy_source = False  # each notebook's page has a link of its own to download it
html_show_copyright = False
mathjax_path = "tex-svg-full.js"  # one file with no fonts to fetch; build.py copies it
