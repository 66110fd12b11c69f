"""The LLVM instructions that stand in for the declarations of `intrinsics` and of `lanes`.

Only `compiler` imports these. They may import those two modules.
"""
