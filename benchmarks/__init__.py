"""Benchmarks beside the peers. Run them with: pytest benchmarks"""
