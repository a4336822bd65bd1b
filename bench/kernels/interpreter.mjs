function run(code, registers) {
  for (let at = 0; ;) {
    const { operation, a, b } = code[at++];
    switch (operation) {
      case "set":
        registers[a] = b;
        break;
      case "add":
        registers[a] = (registers[a] + registers[b]) & 65535;
        break;
      case "multiply":
        registers[a] = (registers[a] * registers[b]) & 65535;
        break;
      case "xor":
        registers[a] ^= registers[b];
        break;
      case "decrement":
        registers[a]--;
        break;
      case "jump-if-zero":
        if (registers[a] === 0) at = b;
        break;
      case "jump":
        at = a;
        break;
      case "halt":
        return registers[a];
      default:
        throw new Error(`Unknown operation ${operation}`);
    }
  }
}
const program = [
  { operation: "set", a: 1, b: 1 },
  { operation: "set", a: 2, b: 31 },
  { operation: "jump-if-zero", a: 0, b: 9 },
  { operation: "multiply", a: 1, b: 2 },
  { operation: "add", a: 1, b: 0 },
  { operation: "xor", a: 3, b: 1 },
  { operation: "add", a: 3, b: 2 },
  { operation: "decrement", a: 0 },
  { operation: "jump", a: 2 },
  { operation: "halt", a: 3 },
];
export const main = (n) => run(program, [n, 0, 0, 0]);
