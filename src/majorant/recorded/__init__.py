"""Data as people record them: rounded to a grid, or tied in some other way.

A method calls `detection.detect_recording` on its sorted sample, and gets a `Recording`.

| Term | Meaning |
|---|---|
| grid | The values that could have been recorded. Its points are a step apart |
| position | A value on the scale on which the grid's points are the whole numbers |
| rounding interval | The true values that are recorded as one point of the grid |
| direction | "down", "up" or "nearest". Its variable is `mode`, as in `rounding_mode` |
| stray | One of a few values that lie off the grid, or that no true value could be rounded to |
| point mass | A value that is far more frequent than those around it |
| placing | Putting tied values at distinct places in their rounding interval, by a fixed rule |

| Module | What it holds |
|---|---|
| `grid`, `tally`, `recording` | The types: a grid, distinct values with counts, and a `Recording` |
| `detection` | The steps from a sample to its `Recording` |
| `lattice`, `even_grids`, `significant_figures` | The search for the grid |
| `point_masses`, `uneven_counts` | The checks for ties that rounding does not explain |
| `directions` | How an answer is made to hold for an unknown direction |
| `placement` | The fixed rule for placing |
| `notes`, `validity` | What the user is told, in a result's notes and in warnings |

The effect of the tuned constants in this package is measured by the tables `recordings` and
`held_out` of the study `levels`. One that is called a judgement has no simulation that chose it.
"""
