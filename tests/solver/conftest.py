import numpy as np
import pytest


@pytest.fixture(autouse=True)
def floating_point_errors_raise():
    # Underflow is left alone: the tail of a Gaussian is meant to reach 0.
    with np.errstate(divide="raise", over="raise", invalid="raise"):
        yield
