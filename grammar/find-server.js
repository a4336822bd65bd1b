// Chooses the nuloop that serves a file.
const { existsSync, realpathSync } = require("node:fs");
const { dirname, join, resolve } = require("node:path");

/** A release from before the language server has no such bundle. */
const serves = (root) => existsSync(join(root, "dist/server.cjs"));
const commandOf = (root) => join(root, "bin/nuloop.js");

/**
 * Gives the script to run with `lsp --stdio`, or `null`: the setting, or the nearest `node_modules/nuloop` above the
 * folder, or the copy that is packed in the extension, or the package that the extension's folder lies in.
 */
exports.findServer = function findServer({ setting, folder, workspace, extension }) {
  if (setting) return resolve(workspace ?? folder ?? ".", setting);
  const roots = [];
  for (let at = folder, last; at !== undefined && at !== last; [last, at] = [at, dirname(at)]) {
    roots.push(join(at, "node_modules/nuloop"));
  }
  const root = [...roots, join(extension, "nuloop"), dirname(realpathSync(extension))].find(serves);
  return root === undefined ? null : commandOf(root);
};
