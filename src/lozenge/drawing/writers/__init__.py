"""A scene in each kind of output."""
