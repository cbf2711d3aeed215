"""The format of a picture, by the ending of its file. It is apart, so as to be quick to import."""

ENDINGS = {".svg": "svg", ".png": "png", ".pdf": "pdf", ".tex": "tikz", ".tikz": "tikz"}
