"""The experiments. Those on 𝔻 stand apart, since the others use the table that they make."""
