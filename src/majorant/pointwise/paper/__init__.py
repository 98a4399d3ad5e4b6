"""The procedure of Banerjee and Wellner (Annals of Statistics 29, 2001), whose equations are cited.

Start with `procedure`. The data are reduced to `groups`; `likelihood` gives the statistic, and
`inversion` the interval. `law` is the statistic's limit 𝔻, which `brownian` simulates.
"""
