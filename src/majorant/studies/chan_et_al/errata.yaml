- table: table1
  where: {distribution: f2(0.05), n: 1000, test: [LRT, L2]}
  note: >-
    Misprints, which repeat the row's L∞. At every smaller n, L₂ has about half the power of L′₂,
    here .878; and the LRT has no more than in Table 2, here .985, whose class is smaller.
- table: table1
  where: {distribution: "Beta(1,4)", n: 500, test: L2}
  even_if_it_agrees: true
  note: >-
    A likely misprint. Its row has .008 and .006 on either side, and on the same samples L′₂ rejects 15
    times, while L₂ rejects about half of the samples that L′₂ does.
- table: table2
  where: {distribution: "Beta(1.2,3)"}
  note: >-
    The row is mislabelled. Its printed powers are those of Table 1's Beta(1.5,3), which is our last row.
