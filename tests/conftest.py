import pytest

import capstruct_lib as cs


@pytest.fixture
def ferry():
    """The main paper's firm."""
    return cs.Forecast(fcf=[17, 20, 22, 25], ku=0.15, kd=0.11, tax=0.35)
