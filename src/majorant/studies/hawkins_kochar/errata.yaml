- table: table4
  where: {start: 0}
  note: The paper divides the rounded probability .057 by the width. Its counts, 10 of 174, give 57.5.
