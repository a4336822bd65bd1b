let rec main = n => n < 2 ? n : main(n - 1) + main(n - 2)
