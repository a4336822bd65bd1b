return {
  bounce = function(back, n, total) return back(n, total) end,
  oneMore = function(back, n) return 1 + back(n) end,
}
