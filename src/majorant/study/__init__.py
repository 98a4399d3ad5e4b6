"""All that a study imports, whether it is ours or yours. docs/your-study.md describes it."""

from majorant.common.lazy import export_stub

export_stub(globals())
