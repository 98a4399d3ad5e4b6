"""The experiments, in separate modules so that an edit reruns only the one that it touches."""
