"""What kernels run on: compiling, the cache, casts, intrinsics, lanes and threads.

Start at `jit`. Only a run that finds a kernel missing from the cache imports `compiler`, `entry`,
`lowering` and `target`, and with them Numba and LLVM.

The only importer of Numba and llvmlite. Of ours, it may import the errors alone.
"""
