"""The parts of the benchmark. Each has `run(quick, seed)`, which returns Markdown."""
