// Runs before each test file. What an earlier one left in the state that compiled modules share must not reach it.
for (const key of Object.getOwnPropertySymbols(globalThis))
  if (key.description?.startsWith("nuloop.")) Reflect.deleteProperty(globalThis, key);
