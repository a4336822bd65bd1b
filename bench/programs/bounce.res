let bounce = (back, n, total) => back(n, total)
