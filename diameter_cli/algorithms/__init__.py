"""The methods. They choose sources, and report progress by callback."""
