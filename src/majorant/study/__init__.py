"""All that a study imports, whether it is ours or yours. docs/your-study.md describes it."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
