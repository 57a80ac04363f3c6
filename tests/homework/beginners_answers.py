"""Beginners' wrong answers, each with words that a hint must have.

Model-written and model-labelled. Each source needs `np`, `math` and `cl`.
"""

# ruff: noqa: E501, C408

CASES = [
    dict(
        problem="average_repeats",
        cause="zeros_like on integer x truncates the means",
        words="integers are made floats",
        source="""def average_repeats(x, y):
    xs = np.unique(x)
    means = np.zeros_like(xs)
    for i in range(len(xs)):
        means[i] = y[x == xs[i]].mean()
    return xs, means
""",
    ),
    dict(
        problem="average_repeats",
        cause="running pairwise average (old+new)/2 is wrong for 3 or more repeats",
        words="no x occurs more than twice",
        source="""def average_repeats(x, y):
    d = {}
    for a, b in zip(x, y):
        if a in d:
            d[a] = (d[a] + b)/2
        else:
            d[a] = b
    keys = sorted(d)
    return keys, [d[k] for k in keys]
""",
    ),
    dict(
        problem="split_bezier",
        cause="misunderstanding: returns samples of q(tv) and q(t+(1-t)v), not control ordinates",
        words="You return values of the curve",
        source="""def split_bezier(b, t):
    n = len(b) - 1
    def q(u):
        return sum(math.comb(n, k)*u**k*(1-u)**(n-k)*b[k] for k in range(n+1))
    v = np.linspace(0, 1, n+1)
    return q(t*v), q(t + (1-t)*v)
""",
    ),
    dict(
        problem="bspline_slope",
        cause="list + array + list adds instead of joining",
        words="+ adds entry by entry",
        source="""def bspline_slope(breaks, c):
    t = [breaks[0]]*3 + breaks + [breaks[-1]]*3
    return [3*(c[j+1]-c[j])/(t[j+4]-t[j+1]) for j in range(len(c)-1)]
""",
    ),
    dict(
        problem="smooth_hats",
        cause="MATLAB * for the matrix product",
        words="the matrix product is @",
        source="""def smooth_hats(x, y, breaks, lam):
    B = cl.bspline_basis(breaks, 1)(x)
    D = np.diff(np.eye(len(breaks)), axis=0)
    return np.linalg.inv(B.T*B + lam*D.T*D)*B.T*y
""",
    ),
    dict(
        problem="eval_hermite",
        cause="calls the earlier answer, whose cell is still blank",
        words="calls cubic_coefficients, which still",
        source="""def cubic_coefficients(xl, yl, sl, xr, yr, sr):
    # YOUR CODE HERE
    raise NotImplementedError()

def eval_hermite(x, y, s, z):
    out = []
    for p in z:
        i = int((x[1:-1] <= p).sum())
        a, b, c, d = cubic_coefficients(x[i], y[i], s[i], x[i+1], y[i+1], s[i+1])
        out.append(a + b*(p-x[i]) + c*(p-x[i])**2 + d*(p-x[i])**2*(p-x[i+1]))
    return out
""",
    ),
    dict(
        problem="solve_tridiagonal",
        cause="MATLAB 2:n-1 translated as range(1,n): last row eliminated twice",
        words="    for k in range(1, n):",
        source="""def solve_tridiagonal(lower, diagonal, upper, rhs):
    n = len(rhs)
    u = np.array(upper, float); r = np.array(rhs, float)
    u[0] /= diagonal[0]; r[0] /= diagonal[0]
    for k in range(1, n):
        piv = diagonal[k] - lower[k]*u[k-1]
        u[k] /= piv
        r[k] = (r[k] - lower[k]*r[k-1])/piv
    if n > 1:
        r[n-1] = (r[n-1] - lower[n-1]*r[n-2])/(diagonal[n-1] - lower[n-1]*u[n-2])
    for k in range(n-2, -1, -1):
        r[k] -= u[k]*r[k+1]
    return r
""",
    ),
    dict(
        problem="average_repeats",
        cause="missing import of defaultdict",
        words="from collections import defaultdict",
        source="""def average_repeats(x, y):
    g = defaultdict(list)
    for a, b in zip(x, y):
        g[a].append(b)
    xs = sorted(g)
    return xs, [np.mean(g[a]) for a in xs]
""",
    ),
    dict(
        problem="smooth_hats",
        cause="returns lstsq's whole tuple",
        words="the first item of that",
        source="""def smooth_hats(x, y, breaks, lam):
    B = cl.bspline_basis(breaks, 1)(x)
    n = len(breaks)
    D = np.diff(np.eye(n), axis=0)
    c = np.linalg.lstsq(np.vstack([B, math.sqrt(lam)*D]), np.r_[y, np.zeros(n-1)], rcond=None)
    return c
""",
    ),
    dict(
        problem="estimate_slopes",
        cause="MATLAB end as an index",
        words="end is MATLAB's word",
        source="""def estimate_slopes(x, y):
    h = np.diff(x); m = np.diff(y)/h
    k = np.diff(m)/(h[1:]+h[:-1])
    first = m[0] - k[0]*h[0]
    last = m[end] + k[end]*h[end]
    return np.r_[first, m[:-1] + k*h[:-1], last]
""",
    ),
    dict(
        problem="hermite_adapt",
        cause="results of the recursive calls are thrown away",
        words="throws that away",
        source="""def hermite_adapt(f, df, alpha, beta, delta, hmin):
    knots = [alpha, beta]
    h = beta-alpha; m = (alpha+beta)/2
    q = (f(alpha)+f(beta))/2 + h*(df(alpha)-df(beta))/8
    if h > hmin and abs(f(m)-q) > delta:
        knots.append(m)
        hermite_adapt(f, df, alpha, m, delta, hmin)
        hermite_adapt(f, df, m, beta, delta, hmin)
    return sorted(knots)
""",
    ),
    dict(
        problem="natural_system",
        cause="[[0]*n]*n shares one row",
        words="that same row over and over",
        source="""def natural_system(x, y):
    n = len(x); h = np.diff(x); m = np.diff(y)/h
    A = [[0]*n]*n
    r = [0]*n
    A[0][0] = 2; A[0][1] = 1; r[0] = 3*m[0]
    A[-1][-2] = 1; A[-1][-1] = 2; r[-1] = 3*m[-1]
    for i in range(1, n-1):
        A[i][i-1] = h[i]; A[i][i] = 2*(h[i-1]+h[i]); A[i][i+1] = h[i-1]
        r[i] = 3*(h[i]*m[i-1] + h[i-1]*m[i])
    return A, r
""",
    ),
    dict(
        problem="smooth_hats",
        cause="own Cox-de Boor divides 0/0 at repeated knots (also half-open last interval)",
        words="t[j + k] - t[j] is 0, so this is 0/0",
        source="""def N(j, k, t, u):
    if k == 0:
        return 1.0 if t[j] <= u < t[j+1] else 0.0
    return (u-t[j])/(t[j+k]-t[j])*N(j, k-1, t, u) + (t[j+k+1]-u)/(t[j+k+1]-t[j+1])*N(j+1, k-1, t, u)
def smooth_hats(x, y, breaks, lam):
    n = len(breaks)
    t = np.r_[breaks[0], breaks, breaks[-1]]
    B = np.array([[N(j, 1, t, u) for j in range(n)] for u in x])
    D = np.diff(np.eye(n), axis=0)
    return np.linalg.solve(B.T@B + lam*D.T@D, B.T@y)
""",
    ),
    dict(
        problem="chord_slopes",
        cause="result of np.append is discarded, so an empty array is returned",
        words="np.append changes nothing",
        source="""def chord_slopes(x, y):
    b = np.array([])
    for i in range(len(x) - 1):
        np.append(b, (y[i+1] - y[i]) / (x[i+1] - x[i]))
    return b
""",
    ),
    dict(
        problem="eval_linear",
        cause="the two weights are swapped",
        words="on a line from",
        source="""def eval_linear(x, y, z):
    i = np.clip(np.searchsorted(x, z) - 1, 0, len(x) - 2)
    w = (z - x[i]) / (x[i+1] - x[i])
    return w * y[i] + (1 - w) * y[i+1]
""",
    ),
    dict(
        problem="eval_linear",
        cause="chained comparison on an array (ambiguous truth value)",
        words="z is an array of length",
        source="""def eval_linear(x, y, z):
    L = np.zeros(len(z))
    for i in range(len(x) - 1):
        inside = x[i] <= z <= x[i+1]
        L[inside] = y[i] + (y[i+1] - y[i]) / (x[i+1] - x[i]) * (z[inside] - x[i])
    return L
""",
    ),
    dict(
        problem="static_count",
        cause="ceil and sqrt are used without np. or math.",
        words="Write np.ceil",
        source="""def static_count(m2, alpha, beta, delta):
    n = ceil(1 + (beta - alpha) * sqrt(m2 / (8 * delta)))
    return max(n, 2)
""",
    ),
    dict(
        problem="estimate_m2",
        cause="a local variable named max shadows the built-in",
        words="hides Python's own function max",
        source="""def estimate_m2(f, alpha, beta, n):
    k = (beta - alpha) / (n - 1)
    max = 0
    for i in range(1, n - 1):
        t = alpha + i * k
        max = max(max, abs(f(t - k) - 2 * f(t) + f(t + k)) / k**2)
    return max
""",
    ),
    dict(
        problem="cubic_coefficients",
        cause="2(...) without a multiplication sign calls an int",
        words="Is a * missing?",
        source="""def cubic_coefficients(xl, yl, sl, xr, yr, sr):
    h = xr - xl
    c = (yr - yl - sl * h) / h**2
    d = (sl + sr - 2((yr - yl) / h)) / h**2
    return yl, sl, c, d
""",
    ),
    dict(
        problem="estimate_slopes",
        cause="list + array broadcasts instead of joining the end slopes on",
        words="+ adds entry by entry",
        source="""def estimate_slopes(x, y):
    h = np.diff(x)
    m = np.diff(y) / h
    k = np.diff(m) / (x[2:] - x[:-2])
    return [m[0] - k[0] * h[0]] + (m[:-1] + k * h[:-1]) + [m[-1] + k[-1] * h[-1]]
""",
    ),
    dict(
        problem="hermite_adapt",
        cause="the midpoint is computed as (b - a)/2",
        words="Its first calls have a = 0.0, b = 1.0; then",
        source="""def hermite_adapt(f, df, alpha, beta, delta, hmin):
    def go(a, b):
        m = (b - a) / 2
        if b - a <= hmin or abs(f(m) - (f(a) + f(b)) / 2 - (b - a) * (df(a) - df(b)) / 8) <= delta:
            return [a]
        return go(a, m) + go(m, b)
    return go(alpha, beta) + [beta]
""",
    ),
    dict(
        problem="natural_system",
        cause="np.zeros(n, n) instead of np.zeros((n, n))",
        words="A shape goes in brackets",
        source="""def natural_system(x, y):
    n, h = len(x), np.diff(x)
    m = np.diff(y) / h
    A, r = np.zeros(n, n), np.zeros(n)
    A[0, :2], A[-1, -2:] = [2, 1], [1, 2]
    r[0], r[-1] = 3 * m[0], 3 * m[-1]
    for i in range(1, n - 1):
        A[i, i-1:i+2] = h[i], 2 * (h[i-1] + h[i]), h[i-1]
        r[i] = 3 * (h[i] * m[i-1] + h[i-1] * m[i])
    return A, r
""",
    ),
    dict(
        problem="mixed_slopes",
        cause="* is used for the product of the inverse and the vector",
        words="the matrix product is @",
        source="""def natural_system(x, y):
    n, h = len(x), np.diff(x)
    m = np.diff(y) / h
    A, r = np.zeros((n, n)), np.zeros(n)
    A[0, :2], A[-1, -2:] = [2, 1], [1, 2]
    r[0], r[-1] = 3 * m[0], 3 * m[-1]
    for i in range(1, n - 1):
        A[i, i-1:i+2] = h[i], 2 * (h[i-1] + h[i]), h[i-1]
        r[i] = 3 * (h[i] * m[i-1] + h[i-1] * m[i])
    return A, r


def mixed_slopes(x, y, slope_left, second_right):
    A, r = natural_system(x, y)
    A[0, :2], r[0] = [1, 0], slope_left
    r[-1] += (x[-1] - x[-2]) * second_right / 2
    return np.linalg.inv(A) * r
""",
    ),
    dict(
        problem="average_repeats",
        cause="fancy-index += adds only one value for each repeated index",
        words="its last measurement alone, divided",
        source="""def average_repeats(x, y):
    u, inv, counts = np.unique(x, return_inverse=True, return_counts=True)
    total = np.zeros(len(u))
    total[inv] += y
    return u, total / counts
""",
    ),
    dict(
        problem="average_repeats",
        cause="sorts x but not y",
        words="the measurements are sorted by x",
        source="""def average_repeats(x, y):
    x = np.sort(x)
    u = np.unique(x)
    return u, np.array([y[x == v].mean() for v in u])
""",
    ),
    dict(
        problem="average_repeats",
        cause="returns a list of (x, mean) pairs instead of two arrays",
        words="rows and columns exchanged",
        source="""def average_repeats(x, y):
    return [(v, np.mean(y[x == v])) for v in sorted(set(x))]
""",
    ),
    dict(
        problem="leave_one_out",
        cause="writes to errors[i] in an array of length n - 2 (IndexError)",
        words="errors has 1 entries",
        source="""def leave_one_out(x, y):
    n = len(x)
    errors = np.zeros(n - 2)
    for i in range(1, n - 1):
        errors[i] = y[i-1] + (y[i+1] - y[i-1]) * (x[i] - x[i-1]) / (x[i+1] - x[i-1]) - y[i]
    return errors
""",
    ),
    dict(
        problem="split_bezier",
        cause="written for cubics only",
        words="right when b has 4 entries",
        source="""def split_bezier(b, t):
    p01, p12, p23 = (1 - t) * b[0] + t * b[1], (1 - t) * b[1] + t * b[2], (1 - t) * b[2] + t * b[3]
    p012, p123 = (1 - t) * p01 + t * p12, (1 - t) * p12 + t * p23
    p = (1 - t) * p012 + t * p123
    return [b[0], p01, p012, p], [p, p123, p23, b[3]]
""",
    ),
    dict(
        problem="split_bezier",
        cause="left = right = [] makes one shared list",
        words="one and the same list",
        source="""def split_bezier(b, t):
    left = right = []
    row = list(b)
    while row:
        left.append(row[0])
        right.insert(0, row[-1])
        row = [(1 - t) * p + t * q for p, q in zip(row, row[1:])]
    return left, right
""",
    ),
    dict(
        problem="bspline_slope",
        cause="uniform B-spline formula, which ignores uneven breaks and the repeated end knots",
        words="where the factor should be",
        source="""def bspline_slope(breaks, c):
    h = breaks[1] - breaks[0]
    return (c[1:] - c[:-1]) / h
""",
    ),
    dict(
        problem="smooth_hats",
        cause="stacks lam * D instead of sqrt(lam) * D",
        words="best one for lam = 6.25",
        source="""def smooth_hats(x, y, breaks, lam):
    B = cl.bspline_basis(breaks, 1)(x)
    D = np.diff(np.eye(len(breaks)), axis=0)
    return np.linalg.lstsq(np.vstack([B, lam * D]), np.r_[y, np.zeros(len(D))], rcond=None)[0]
""",
    ),
]
