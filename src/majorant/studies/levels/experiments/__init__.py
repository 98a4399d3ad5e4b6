"""The designs of each family of methods, apart so that an edit reruns only its own."""
