"""The document, and the work done for it in other processes. Nothing here imports Qt."""
