"""Checks each row of dmr-score's single-site table, on stdin, against scipy. Prints the rows and the worst errors."""
import sys

import numpy as np
from scipy import integrate, optimize, stats

PRIOR = float(sys.argv[1]), float(sys.argv[2])


def log_density(one, other, d):
    """Of the difference of two beta variables, by adaptive quadrature on each side of the peak."""
    def log_integrand(x):
        return one.logpdf(x + d) + other.logpdf(x)

    width = 1 - d
    peak = optimize.minimize_scalar(
        lambda x: -log_integrand(x) - np.log(x * (width - x)), bounds=(0, width), method="bounded", options={"xatol": 1e-12}
    ).x
    top = log_integrand(peak)
    spread = min(one.std(), other.std())
    edges = np.unique(np.clip(peak + spread * np.array([-np.inf, -60, -8, 0, 8, 60, np.inf]), 0, width))
    parts = integrate.tanhsinh(lambda x: np.exp(log_integrand(x) - top), edges[:-1], edges[1:], rtol=1e-10, minlevel=6)
    return top + np.log(parts.integral.sum())


def log_p_value(a, b):
    low, high = sorted([a, b], key=lambda side: side[0] / side.sum())
    d = high[0] / high.sum() - low[0] / low.sum() - 0.005
    if d < 0.05:
        return 0
    one, other = (stats.beta(*(side + PRIOR)) for side in (high, low))
    return min(0, log_density(one, other, 0) - log_density(one, other, d))


def log_likelihood(counts):
    orderings = stats.multinomial.logpmf(counts, counts.sum(), [0.5, 0.5]) + counts.sum() * np.log(2)
    return stats.dirichlet_multinomial.logpmf(counts, counts + 0.5, counts.sum()) - orderings


score_errors, p_errors = [], []
for line in sys.stdin:
    cells = line.split("\t")
    a, b = (np.array([int(cells[at][2:]), int(cells[at + 1]) - int(cells[at][2:])]) for at in (6, 8))
    score_errors.append(abs(float(cells[4]) - (log_likelihood(a) + log_likelihood(b) - log_likelihood(a + b))))
    p_errors.append(abs(np.log(max(float(cells[14]), 1e-300)) - max(log_p_value(a, b), np.log(1e-300))))
print(len(p_errors), np.max(score_errors), np.max(p_errors))
