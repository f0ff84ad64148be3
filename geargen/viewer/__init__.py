"""The 3D view that the designer and notebooks share."""
