"""How each method is drawn."""

from ...drawing.scene import Style

# One colour for each method throughout the course (from the colour-blind-safe palettes of Okabe
# and Ito, and of Paul Tol; orange and sky blue are darkened, for a contrast of 3 to 1 with white).
# Methods that share a picture differ in line style too.
METHOD = {
    "polynomial": Style("#882255", (1, 1)),
    "linear": Style("#0072B2"),
    "static": Style("#0072B2"),
    "adaptive": Style("#C28400", (5, 1)),
    "greedy": Style("#117733", (5, 1.3, 1, 1.3)),
    "Hermite": Style("#CC79A7", (7, 1)),
    "pchip": Style("#009E73", (5, 1.3, 1, 1.3)),
    "not-a-knot": Style("#D55E00", (9, 1.2)),
    "natural": Style("#332288", (3, 1.5)),
    "complete": Style("#2F96D0", (5, 1, 1, 1, 1, 1)),
    "second": Style("#999933", (2, 1)),
    "periodic": Style("#AA4499", (6, 1, 3, 1)),
    "Bézier": Style("#661100"),
    "B-spline": Style("#CC3311"),
    "smoothing": Style("#007C91"),
}
HIGHLIGHT = Style("#F7EFA8", linewidth=26)  # a band behind other marks
