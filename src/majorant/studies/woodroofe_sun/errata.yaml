- table: table1
  where: {n: 10, test: P, c: 0.3}
  even_if_it_agrees: true
  note: >-
    A likely misprint, too small for one cell's error to show. On shared samples the critical value
    falls by .11 (sd .012) from c = .25 to c = .3; the printed values fall by .18.
- table: table3
  where: {intensity: exponential, T: 1, n: 100, test: [L, Z]}
  note: >-
    A misprint. Neither test needs simulating: a normal approximation gives L a power of .89 and Z
    one of .81, as we find.
- table: table3
  where: {intensity: power, b: 4, n: 10, test: Z}
  note: A misprint. Under this alternative Z has a Gamma law, whose tail gives a power of .998.
- table: table3_as_printed
  where: {intensity: step}
  note: The printed cell agrees once the intensity is zero on the first 2b/T of the window; see table3.
