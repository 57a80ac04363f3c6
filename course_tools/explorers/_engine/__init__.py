"""What makes controls and a drawing function interactive. Knows no interpolation."""
