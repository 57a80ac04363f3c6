"""Scene, then layout, then a canvas or Matplotlib. Knows no interpolation and no widget."""
