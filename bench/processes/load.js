import { readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";

async function loadOnMachine(file, entry, maxDepth) {
  const { evaluate } = await import("../../dist/node-vm.js");
  return (await evaluate(readFileSync(file, "utf8"), { filename: file, maxDepth }))[entry];
}

async function loadOnFengari(file, entry) {
  const { lua, lauxlib, lualib, to_luastring: luaText } = (await import("fengari")).default;
  const state = lauxlib.luaL_newstate();
  const check = (status) => {
    if (status !== lua.LUA_OK) throw new Error(lua.lua_tojsstring(state, -1));
  };
  lualib.luaL_openlibs(state);
  lua.lua_getglobal(state, luaText("package"));
  lua.lua_pushstring(state, luaText(join(dirname(file), "?.lua")));
  lua.lua_setfield(state, -2, luaText("path"));
  check(lauxlib.luaL_loadstring(state, readFileSync(file)));
  check(lua.lua_pcall(state, 0, 0, 0));
  return (n) => {
    lua.lua_settop(state, 0);
    lua.lua_getglobal(state, luaText(entry));
    lua.lua_pushinteger(state, n);
    check(lua.lua_pcall(state, 1, 1, 0));
    return lua.lua_tonumber(state, -1);
  };
}

/** One function of a program. A .nul file runs on the bytecode machine, a .lua file on fengari, and the rest on Node. */
export async function load({ file, entry = "main", maxDepth }) {
  if (extname(file) === ".nul") return loadOnMachine(file, entry, maxDepth);
  if (extname(file) === ".lua") return loadOnFengari(file, entry);
  return (await import(pathToFileURL(file).href))[entry];
}

/** In the words of V8, or of Lua. */
export const isOverflow = (error) => /Maximum call stack size exceeded|stack overflow/.test(error.message);
