"""The SIMD vector type, its activations, and how kernels are compiled."""
