"""Text, Markdown, LaTeX, CSV, plots and the HTML page."""
