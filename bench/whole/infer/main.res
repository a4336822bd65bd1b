open Types

type rec term =
  | Number(int)
  | Truth(bool)
  | Name(string)
  | Lambda(string, term)
  | Apply(term, term)
  | Let(string, term, term)
  | If(term, term, term)
type scheme = Forall(array<int>, Types.t)
type state = {next: int, subst: Table.t<int, Types.t>}

let fresh = state => (Var(state.next), {...state, next: state.next + 1})

let instantiate = (Forall(ids, t), state) => {
  let (renaming, after) = ids->Array.reduce((Table.Tip, state), ((renaming, state), id) => {
    let (variable, state) = fresh(state)
    (Table.insert(renaming, id, variable), state)
  })
  (resolve(renaming, t), after)
}

let generalize = (env, subst, t) => {
  let resolved = resolve(subst, t)
  let inEnv =
    Table.toArray(env)->Array.flatMap(((_, Forall(ids, t))) =>
      variables(resolve(subst, t))->Array.filter(id => !(ids->Array.includes(id)))
    )
  let free = variables(resolved)->Array.filter(id => !(inEnv->Array.includes(id)))
  Forall(Set.fromArray(free)->Set.toArray, resolved)
}

let constrain = (state, a, b) => unify(state.subst, a, b)->Result.map(subst => {...state, subst})

let rec infer = (env, state, term) =>
  switch term {
  | Number(_) => Ok((Int, state))
  | Truth(_) => Ok((Bool, state))
  | Name(name) =>
    switch Table.find(env, name) {
    | Some(scheme) => Ok(instantiate(scheme, state))
    | None => Error(Unbound(name))
    }
  | Lambda(parameter, body) =>
    let (from, state) = fresh(state)
    infer(Table.insert(env, parameter, Forall([], from)), state, body)->Result.map(((into, state)) => (
      Arrow(from, into),
      state,
    ))
  | Apply(callee, argument) =>
    infer(env, state, callee)->Result.flatMap(((f, state)) =>
      infer(env, state, argument)->Result.flatMap(((x, state)) => {
        let (result, state) = fresh(state)
        constrain(state, f, Arrow(x, result))->Result.map(state => (result, state))
      })
    )
  | Let(name, value, body) =>
    infer(env, state, value)->Result.flatMap(((t, state)) =>
      infer(Table.insert(env, name, generalize(env, state.subst, t)), state, body)
    )
  | If(test, yes, no) =>
    infer(env, state, test)
    ->Result.flatMap(((t, state)) => constrain(state, t, Bool))
    ->Result.flatMap(state => infer(env, state, yes))
    ->Result.flatMap(((a, state)) =>
      infer(env, state, no)->Result.flatMap(((b, state)) => constrain(state, a, b)->Result.map(state => (a, state)))
    )
  }

let call = (name, args) => args->Array.reduce(Name(name), (callee, argument) => Apply(callee, argument))

let withLibrary = body => Let(
  "id",
  Lambda("x", Name("x")),
  Let(
    "const",
    Lambda("x", Lambda("y", Name("x"))),
    Let("compose", Lambda("f", Lambda("g", Lambda("x", call("f", [call("g", [Name("x")])])))), body),
  ),
)

let step = (inner, i) =>
  switch mod(i, 3) {
  | 0 => call("compose", [Name("id"), inner])
  | 1 => If(call("id", [Truth(true)]), inner, Name("id"))
  | _ => call("const", [inner, Number(i)])
  }

let rec steps = (term, from, below) => from >= below ? term : steps(step(term, from), from + 1, below)

let sample = i =>
  switch mod(i, 10) {
  | 0 => Lambda("x", call("x", [Name("x")]))
  | 1 => If(Number(i), Name("id"), Name("id"))
  | 2 => call("missing", [Number(i)])
  | k => steps(Name("id"), i, i + k)
  }

let rec weigh = t =>
  switch t {
  | Int => 1
  | Bool => 2
  | Var(_) => 3
  | Arrow(from, into) => 5 + 2 * weigh(from) + weigh(into)
  }

let score = term =>
  switch infer(Table.Tip, {next: 0, subst: Table.Tip}, withLibrary(term)) {
  | Ok((t, state)) => state.next + weigh(resolve(state.subst, t))
  | Error(Unbound(_)) => 101
  | Error(Mismatch(_, _)) => 102
  | Error(Infinite(_, _)) => 103
  }->Int.toFloat

let main = n => {
  let rec add = (i, sum) => i == n ? sum : add(i + 1, Float.mod(sum *. 31. +. score(sample(i)), 1000000007.))
  add(0, score(steps(Name("id"), 0, n / 10)))
}
