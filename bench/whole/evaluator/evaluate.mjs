const binding = (name, value, outer) => ({ name, value, outer });

function lookUp(scope, wanted) {
  for (; scope !== null; scope = scope.outer) if (scope.name === wanted) return scope.value;
  throw new Error(`unknown name ${wanted}`);
}

const operators = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "%": (a, b) => a % b,
  "<": (a, b) => (a < b ? 1 : 0),
  "=": (a, b) => (a === b ? 1 : 0),
};

function evaluate(scope, term) {
  switch (term.kind) {
    case "number":
      return term.value;
    case "variable":
      return lookUp(scope, term.name);
    case "binary":
      return operators[term.sign](evaluate(scope, term.left), evaluate(scope, term.right));
    case "choice":
      return evaluate(scope, evaluate(scope, term.test) === 0 ? term.no : term.yes);
    case "function":
      return (value) => evaluate(binding(term.parameter, value, scope), term.body);
    case "call":
      return evaluate(scope, term.callee)(evaluate(scope, term.argument));
    case "define": {
      const { name, value, body } = term;
      if (value.kind !== "function") return evaluate(binding(name, evaluate(scope, value), scope), body);
      const self = (given) => evaluate(binding(value.parameter, given, binding(name, self, scope)), value.body);
      return evaluate(binding(name, self, scope), body);
    }
  }
}

export const run = (term) => evaluate(null, term);
