import numpy as np
import pytest
from scipy import linalg, signal

from engine.fielddata.models.arima import whitened


@pytest.mark.parametrize(
    ("ar", "ma"), [([1, -0.5, 0.3], [1]), ([1], [1, 0.4, -0.2]), ([1, -0.7], [1, 0.3, 0, 0, -0.5, -0.15])]
)
def test_whitening_undoes_the_covariance_of_the_impulse_response(ar, ma):
    response = signal.lfilter(ma, ar, np.eye(1, 400)[0])
    covariance = linalg.toeplitz(np.correlate(response, response, "full")[399:429])
    white, log_determinant = whitened(np.array(ar, float), np.array(ma, float), np.eye(30))
    assert white @ covariance @ white.T == pytest.approx(np.eye(30), abs=1e-9)
    assert log_determinant == pytest.approx(np.linalg.slogdet(covariance)[1])
