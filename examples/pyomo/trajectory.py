"""A smooth path through a field of round obstacles, as a Pyomo model with far more constraints than variables.

The path is a cubic B-spline from (0, 0) to (10, 10), and the variables are its inner control points. It must clear every
obstacle at each of STEPS times, so m = 12 STEPS grows while n stays at 80.

    python trajectory.py 100 400 1600    writes trajectory-100.nl and so on
    python trajectory.py                 solves it with slackbench, which must be on the PATH
"""

import sys

import pyomo.environ as pyo

SPANS = 41
# The centre and the radius of each.
OBSTACLES = [
    (1.5, 1.2, 0.6), (2.6, 3.3, 0.7), (4.4, 3.8, 0.8), (5.2, 6.0, 0.7), (7.2, 6.6, 0.8), (8.3, 8.8, 0.6),
    (1.0, 4.5, 0.9), (4.0, 1.0, 0.9), (3.0, 7.0, 1.0), (7.5, 3.5, 1.1), (6.0, 9.0, 0.8), (9.5, 6.0, 0.7),
]


def trajectory(steps=400):
    model = pyo.ConcreteModel("trajectory")
    controls = range(SPANS + 3)
    # It starts as the straight line, which runs through six of the obstacles.
    model.control = pyo.Var(controls, ["x", "y"], initialize=lambda _, k, axis: 10 * (k - 1) / SPANS)
    for axis in "xy":
        for k in (0, 1, SPANS + 1, SPANS + 2):
            model.control[k, axis].fix()

    def position(_, step, axis):
        span, t = divmod(SPANS * (step + 0.5) / steps, 1)
        basis = [(1 - t) ** 3, 3 * t**3 - 6 * t**2 + 4, -3 * t**3 + 3 * t**2 + 3 * t + 1, t**3]
        return sum(b / 6 * model.control[int(span) + k, axis] for k, b in enumerate(basis))

    def clear(_, step, obstacle):
        x, y, radius = OBSTACLES[obstacle]
        return pyo.sqrt((model.position[step, "x"] - x) ** 2 + (model.position[step, "y"] - y) ** 2) >= radius

    model.position = pyo.Expression(range(steps), ["x", "y"], rule=position)
    model.clear_of = pyo.Constraint(range(steps), range(len(OBSTACLES)), rule=clear)

    # Short, and with gentle bends.
    c = model.control
    speed = sum((c[k + 1, axis] - c[k, axis]) ** 2 for k in controls[:-1] for axis in "xy")
    bending = sum((c[k + 1, axis] - 2 * c[k, axis] + c[k - 1, axis]) ** 2 for k in controls[1:-1] for axis in "xy")
    model.effort = pyo.Objective(expr=speed + 10 * bending)
    return model


if __name__ == "__main__":
    for steps in sys.argv[1:]:
        trajectory(int(steps)).write(f"trajectory-{steps}.nl", io_options={"symbolic_solver_labels": True})
    if len(sys.argv) == 1:
        model = trajectory()
        results = pyo.SolverFactory("asl:slackbench").solve(model)
        print(results.solver.termination_condition, pyo.value(model.effort))
