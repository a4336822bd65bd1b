type rec t = Int | Bool | Var(int) | Arrow(t, t)
type problem = Unbound(string) | Mismatch(t, t) | Infinite(int, t)

let rec resolve = (subst, t) =>
  switch t {
  | Var(id) =>
    switch Table.find(subst, id) {
    | Some(found) => resolve(subst, found)
    | None => t
    }
  | Arrow(from, into) => Arrow(resolve(subst, from), resolve(subst, into))
  | _ => t
  }

let rec variables = t =>
  switch t {
  | Var(id) => [id]
  | Arrow(from, into) => [...variables(from), ...variables(into)]
  | _ => []
  }

let rec unify = (subst, left, right) =>
  switch (resolve(subst, left), resolve(subst, right)) {
  | (Int, Int) | (Bool, Bool) => Ok(subst)
  | (Var(a), Var(b)) if a == b => Ok(subst)
  | (Var(id), t) | (t, Var(id)) =>
    variables(t)->Array.includes(id) ? Error(Infinite(id, t)) : Ok(Table.insert(subst, id, t))
  | (Arrow(a, b), Arrow(c, d)) => unify(subst, a, c)->Result.flatMap(subst => unify(subst, b, d))
  | (a, b) => Error(Mismatch(a, b))
  }
