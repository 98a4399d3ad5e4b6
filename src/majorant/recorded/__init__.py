"""Data as people record them: rounded to a grid, or tied in some other way.

| Term | Meaning |
|---|---|
| grid | The values that could have been recorded. Its points are a step apart |
| position | A value on the scale on which the grid's points are the whole numbers |
| cell | The true values that are recorded as one point of the grid |
| mode | The direction of rounding: "nearest", "down" or "up" |
| stray | One of a few values that lie off the grid, or where no cell is |
| point mass | A value that is far more frequent than those around it |
| placing | Putting tied values at distinct places in their cell, by a fixed rule |
"""
