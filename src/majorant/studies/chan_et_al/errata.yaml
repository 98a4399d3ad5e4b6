- table: table2
  where: {distribution: "Beta(1.2,3)", n: [100, 500, 1000]}
  note: &label >-
    The row seems mislabelled. This cell's printed power is that of Table 1's Beta(1.5,3) with ν up
    to 10, which is the last row of table2_capped.
- table: table2_capped
  where: {distribution: "Beta(1.2,3)", n: [100, 500, 1000]}
  note: *label
- table: table2
  where: {distribution: ["Beta(1,2)", "Beta(1,3)", "f1(0.7,1)", f2(0.05), f2(0.2)]}
  note: &cap2 >-
    The paper does not state the range of ν. This cell agrees when ν is at most 10, in place of
    n/5; see table2_capped.
- table: table2
  where: {distribution: ["Beta(1.2,1.5)", Mixture], n: 100}
  note: *cap2
- table: table3
  where: {distribution: [Exp, MixExp2, HalfNormal(1), Halft(5), Halft(20)]}
  note: &cap3 >-
    The paper does not state the range of ν. This cell agrees when ν is at most 10, in place of
    n/5; see table3_capped.
- table: table3
  where: {distribution: MixExp1, n: [100, 500, 1000]}
  note: *cap3
