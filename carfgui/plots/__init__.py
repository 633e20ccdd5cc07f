"""A figure on pyqtgraph, and painted to PNG, SVG and PDF."""
