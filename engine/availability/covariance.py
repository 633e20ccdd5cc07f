"""One step of dΣ/dt = J Σ + Σ Jᵀ + D, in time that grows with the square of the types and not their cube.

The state is laid out as layers of equal length. J is a small block for each place in a layer, which joins the
layers there, plus a few outer products. D has only such blocks.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Jacobian:
    blocks: FloatArray
    """Indexed by place, row layer and column layer."""
    effects: FloatArray
    causes: FloatArray
    """The outer products are `effects @ causes`."""


def stepped(covariance: FloatArray, jacobian: Jacobian, noise: FloatArray, step: float) -> FloatArray:
    """With R = (I - step J / 2)⁻¹ and C = 2 R - I, this is C Σ Cᵀ + step R D Rᵀ.

    It is of second order, keeps Σ positive, and has the right steady state for any step.
    """
    places, layers, _ = noise.shape
    inverse_blocks = _inverses(np.eye(layers) - step / 2 * jacobian.blocks)
    effects = _times(inverse_blocks, step / 2 * jacobian.effects)
    feedback = np.linalg.solve(np.eye(effects.shape[1]) - jacobian.causes @ effects, jacobian.causes)

    def resolved(matrix: FloatArray) -> FloatArray:
        """R times the matrix, by Woodbury's identity."""
        result = _times(inverse_blocks, matrix)
        result += effects @ (feedback @ result)
        return result

    inner = 4 * covariance
    diagonal = np.arange(places)
    inner.reshape(layers, places, layers, places)[:, diagonal, :, diagonal] += step * noise
    half = resolved(resolved(inner).T.copy() / 2 - 2 * covariance) + covariance / 2
    return half + half.T


def _inverses(blocks: FloatArray) -> FloatArray:
    return 1 / blocks if blocks.shape[1] == 1 else np.linalg.inv(blocks).astype(float)


def _times(blocks: FloatArray, matrix: FloatArray) -> FloatArray:
    places, layers, _ = blocks.shape
    if layers == 1:
        return blocks[:, 0] * matrix
    product = np.empty((layers, places, matrix.shape[1]))
    np.matmul(blocks, matrix.reshape(product.shape).swapaxes(0, 1), out=product.swapaxes(0, 1))
    return product.reshape(matrix.shape)
