let bounce = (back, n, total) => back(n, total)
let oneMore = (back, n) => 1 + back(n)
