"""URDFs generated from the models by `scripts/generate_urdf.py`."""
