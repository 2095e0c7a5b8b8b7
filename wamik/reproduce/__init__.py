"""The papers' tables, run again and set beside the published figures."""
