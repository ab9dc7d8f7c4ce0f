"""Tables for readers: a CSV file becomes a layout, which is rendered as HTML, Markdown or LaTeX."""
