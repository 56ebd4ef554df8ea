"""Google's Route Optimization: an OptimizeTours request as a model, and its response as a schedule."""
