// A persistent dictionary (an AVL tree). Keys are numbers or texts.
type rec t<'k, 'v> = Tip | Node(int, 'k, 'v, t<'k, 'v>, t<'k, 'v>)

// JavaScript's own comparison, in place of the slow structural one.
external below: ('k, 'k) => bool = "%unsafe_lt"

let height = table =>
  switch table {
  | Tip => 0
  | Node(h, _, _, _, _) => h
  }

let node = (k, v, l, r) => Node(1 + Math.Int.max(height(l), height(r)), k, v, l, r)

let balance = (k, v, l, r) =>
  switch (l, r) {
  | (Node(h, lk, lv, ll, lr), _) if h > height(r) + 1 =>
    switch lr {
    | Node(mh, mk, mv, ml, mr) if mh > height(ll) => node(mk, mv, node(lk, lv, ll, ml), node(k, v, mr, r))
    | _ => node(lk, lv, ll, node(k, v, lr, r))
    }
  | (_, Node(h, rk, rv, rl, rr)) if h > height(l) + 1 =>
    switch rl {
    | Node(mh, mk, mv, ml, mr) if mh > height(rr) => node(mk, mv, node(k, v, l, ml), node(rk, rv, mr, rr))
    | _ => node(rk, rv, node(k, v, l, rl), rr)
    }
  | _ => node(k, v, l, r)
  }

let rec insert = (table, key, value) =>
  switch table {
  | Tip => Node(1, key, value, Tip, Tip)
  | Node(_, k, v, l, r) if below(key, k) => balance(k, v, insert(l, key, value), r)
  | Node(_, k, v, l, r) if below(k, key) => balance(k, v, l, insert(r, key, value))
  | Node(h, _, _, l, r) => Node(h, key, value, l, r)
  }

let rec find = (table, key) =>
  switch table {
  | Tip => None
  | Node(_, k, v, l, r) => below(key, k) ? find(l, key) : below(k, key) ? find(r, key) : Some(v)
  }

let rec toArray = table =>
  switch table {
  | Tip => []
  | Node(_, k, v, l, r) => [...toArray(l), (k, v), ...toArray(r)]
  }
