"""The monotone models. Each has a `Model`, and a public function that reduces its data to `Groups`.

To add one, write such a file and name its function in `majorant/__init__.pyi`.
"""
