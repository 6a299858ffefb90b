"""Saves a solver's Newton system as a folder that slackbench reads. Copy `dump_system` into your own code.

    python3 dump_system.py my-system
    slackbench bench --system=my-system
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy.io import mmwrite
from scipy.sparse import coo_matrix


def dump_system(folder, B, A, g, multipliers, mu, active_y, active_x):
    """B (both triangles) and A are dense or sparse; active_y and active_x are true where a bound holds."""
    folder = Path(folder)
    folder.mkdir(parents=True)
    arrays = {
        "B": coo_matrix(B, dtype=float),
        "A": coo_matrix(A, dtype=float),
        "g": np.asarray(g, dtype=float).reshape(-1, 1),
        "multipliers": np.asarray(multipliers, dtype=float).reshape(-1, 1),
        "active_y": np.asarray(active_y, dtype=int).reshape(-1, 1),
        "active_x": np.asarray(active_x, dtype=int).reshape(-1, 1),
    }
    for name, array in arrays.items():
        # 17 digits keep every bit of a double; the default in some SciPy releases does not.
        mmwrite(str(folder / f"{name}.mtx"), array, precision=17, symmetry="general")
    (folder / "system.json").write_text(json.dumps({"format": 1, "mu": float(mu)}))


def main():
    """Minimise |x - 1|^2 / 2 over x >= 0, keeping the polynomial with coefficients x below 1 + t on [0, 1]."""
    t = np.linspace(0, 1, 200)
    A, upper, mu = np.vander(t, 5, increasing=True), 1 + t, 1e-3
    x, estimates = np.array([0.9, 0.7, 0.3, 0.15, 0.0]), np.zeros(len(t))
    y = np.minimum(A @ x + mu * estimates, upper)
    multipliers = estimates + (A @ x - y) / mu  # (1.5)
    dump_system(sys.argv[1], np.eye(5), A, x - 1, multipliers, mu, active_y=y >= upper, active_x=x <= 0)


if __name__ == "__main__":
    main()
