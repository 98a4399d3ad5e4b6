"""Our default, which keeps the paper's statistic and changes what it is compared with.

Start with `procedure`. It takes the statistic's law from `local_law`, with the means of
`local_means`, and reports the `risks` that remain.
"""
