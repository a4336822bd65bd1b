open Parser

// Unboxed, so that a value is a bare number or function, as in the other two programs.
@unboxed type rec value = Whole(int) | Closure(value => value)
type rec scope = Outermost | Binding(string, value, scope)

let rec lookUp = (scope, wanted) =>
  switch scope {
  | Outermost => panic(`unknown name ${wanted}`)
  | Binding(name, value, outer) => name == wanted ? value : lookUp(outer, wanted)
  }

let operators = dict{
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "%": (a, b) => mod(a, b),
  "<": (a, b) => a < b ? 1 : 0,
  "=": (a, b) => a == b ? 1 : 0,
}

let whole = value =>
  switch value {
  | Whole(number) => number
  | Closure(_) => panic("a number is needed")
  }

let rec evaluate = (scope, term) =>
  switch term {
  | Number(value) => Whole(value)
  | Variable(name) => lookUp(scope, name)
  | Binary(sign, left, right) =>
    Whole((operators->Dict.getUnsafe(sign))(whole(evaluate(scope, left)), whole(evaluate(scope, right))))
  | Choice(test, yes, no) => evaluate(scope, whole(evaluate(scope, test)) == 0 ? no : yes)
  | Function(parameter, body) => Closure(value => evaluate(Binding(parameter, value, scope), body))
  | Call(callee, argument) =>
    switch evaluate(scope, callee) {
    | Closure(call) => call(evaluate(scope, argument))
    | Whole(_) => panic("a function is needed")
    }
  | Define(name, Function(parameter, inner), body) =>
    let rec self = value => evaluate(Binding(parameter, value, Binding(name, Closure(self), scope)), inner)
    evaluate(Binding(name, Closure(self), scope), body)
  | Define(name, value, body) => evaluate(Binding(name, evaluate(scope, value), scope), body)
  }

let run = term => whole(evaluate(Outermost, term))
