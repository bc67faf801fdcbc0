"""Named instances, from suite files and from the user's own files."""
