"""The wamik desktop app."""
