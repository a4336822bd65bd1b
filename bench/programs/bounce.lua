return function(back, n, total) return back(n, total) end
