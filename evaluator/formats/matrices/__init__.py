"""Travel that is supplied beside a model."""
