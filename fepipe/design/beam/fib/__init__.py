"""The checks of fib Bulletin 90."""
