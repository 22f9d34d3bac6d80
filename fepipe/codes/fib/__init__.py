"""The bulletins and the Model Code of the fib."""
