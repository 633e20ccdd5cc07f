"""One step of the Lyapunov equation dΣ/dt = J Σ + Σ Jᵀ + D, in time that grows with the square of Σ's side.

The state is laid out as layers with the same number of slots. J is a small block for each slot, which joins the
layers there, plus a term of low rank. D has only such blocks. A dense J would take the cube of the side.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class StructuredJacobian:
    """J as the block-diagonal `blocks` plus the low-rank `left @ right`."""

    blocks: FloatArray
    """Indexed by slot, row layer and column layer."""
    left: FloatArray
    right: FloatArray


def step_covariance(covariance: FloatArray, jacobian: StructuredJacobian, noise: FloatArray, step: float) -> FloatArray:
    """Σ after one step, by the Cayley transform: C Σ Cᵀ + step R D Rᵀ, with R = (I - step J / 2)⁻¹ and C = 2 R - I.

    It is of second order, keeps Σ positive, and has the right steady state for any step. `noise` holds D's blocks.
    """
    slots, layers, _ = noise.shape
    inverse_blocks = _invert_blocks(np.eye(layers) - step / 2 * jacobian.blocks)
    left = _multiply_blocks(inverse_blocks, step / 2 * jacobian.left)
    capacitance = np.eye(left.shape[1]) - jacobian.right @ left
    right = np.linalg.solve(capacitance, jacobian.right)

    def resolvent_times(matrix: FloatArray) -> FloatArray:
        """R times the matrix, by Woodbury's identity."""
        product = _multiply_blocks(inverse_blocks, matrix)
        product += left @ (right @ product)
        return product

    # With M = 4 Σ + step D, the answer is H + Hᵀ for H = R (M Rᵀ / 2 - 2 Σ) + Σ / 2, which applies R only twice.
    middle = 4 * covariance
    diagonal = np.arange(slots)
    middle.reshape(layers, slots, layers, slots)[:, diagonal, :, diagonal] += step * noise
    half = resolvent_times(resolvent_times(middle).T.copy() / 2 - 2 * covariance) + covariance / 2
    return half + half.T


def _invert_blocks(blocks: FloatArray) -> FloatArray:
    return 1 / blocks if blocks.shape[1] == 1 else np.linalg.inv(blocks).astype(float)


def _multiply_blocks(blocks: FloatArray, matrix: FloatArray) -> FloatArray:
    """The block-diagonal matrix times a dense one."""
    slots, layers, _ = blocks.shape
    if layers == 1:
        return blocks[:, 0] * matrix
    product = np.empty((layers, slots, matrix.shape[1]))
    np.matmul(blocks, matrix.reshape(product.shape).swapaxes(0, 1), out=product.swapaxes(0, 1))
    return product.reshape(matrix.shape)
