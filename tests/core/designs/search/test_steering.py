import numpy as np
import pytest

from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.steering import Steering, soft_size
from tests.support.plans import MODEM, hop


def test_the_steering_has_the_gradient_of_its_loss():
    asked = {"design.objective": "throughput", "design.min_rank": 1.9, "design.min_capacity": 30}
    problem = Problem(hop(MODEM | asked, design__distance_range=["17 km", "19 km"]).world)
    steering = Steering(problem.objective.goal)

    def loss(face):
        positions = problem.rules.positions({"tx": np.array([[-6.0, 0], [6, 0]]), "rx": face})
        value, _, by_rx = problem.objective.with_gradients(*positions, None, lambda of: steering.loss(1e9, of))
        size, by_face = soft_size({"rx": face}, 400.0)
        return value + size, by_rx @ problem.given.rx.axes[0] + by_face["rx"][:, 0]

    face, nudge = np.array([[-5.0, 0], [6, 0]]), np.array([[-1e-3, 0], [1e-3, 0]])
    assert (loss(face + nudge)[0] - loss(face - nudge)[0]) / 2e-3 == pytest.approx(loss(face)[1] @ [-1, 1], rel=1e-3)
