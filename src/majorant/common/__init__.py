"""What every layer shares: compilation, input checks, results, resampling and atomic writes."""
