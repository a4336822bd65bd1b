type instruction =
  | Set(int, int)
  | Add(int, int)
  | Multiply(int, int)
  | Xor(int, int)
  | Decrement(int)
  | JumpIfZero(int, int)
  | Jump(int)
  | Halt(int)

let rec run = (code, registers, at) =>
  switch code->Array.getUnsafe(at) {
  | Set(into, value) =>
    registers[into] = value
    run(code, registers, at + 1)
  | Add(into, from) =>
    registers[into] = Int.bitwiseAnd(registers->Array.getUnsafe(into) + registers->Array.getUnsafe(from), 65535)
    run(code, registers, at + 1)
  | Multiply(into, from) =>
    registers[into] = Int.bitwiseAnd(registers->Array.getUnsafe(into) * registers->Array.getUnsafe(from), 65535)
    run(code, registers, at + 1)
  | Xor(into, from) =>
    registers[into] = Int.bitwiseXor(registers->Array.getUnsafe(into), registers->Array.getUnsafe(from))
    run(code, registers, at + 1)
  | Decrement(into) =>
    registers[into] = registers->Array.getUnsafe(into) - 1
    run(code, registers, at + 1)
  | JumpIfZero(from, target) => run(code, registers, registers->Array.getUnsafe(from) == 0 ? target : at + 1)
  | Jump(target) => run(code, registers, target)
  | Halt(from) => registers->Array.getUnsafe(from)
  }

let program = [
  Set(1, 1),
  Set(2, 31),
  JumpIfZero(0, 9),
  Multiply(1, 2),
  Add(1, 0),
  Xor(3, 1),
  Add(3, 2),
  Decrement(0),
  Jump(2),
  Halt(3),
]

let main = n => run(program, [n, 0, 0, 0], 0)
