/** `nuloop/rollup`: lets Rollup and Rolldown import `.nul` files. */
import type { Plugin } from "rollup";
import { CompileError } from "../index.ts";
import { readSource } from "../node/disk.ts";
import { serve, SharedModules, sharedName, sharedSpecifiers } from "./modules.ts";
import type { PluginOptions } from "./options.ts";
import { asError, asLog } from "./rollup-logs.ts";
import { isSource, type Resolve, Sources } from "./sources.ts";

export type { PluginOptions };

/** It looks like a path, since a library's `external` often takes every bare name. */
const SPECIFIER = "/@nuloop/";
const ID = "\0nuloop/";

export default function nuloop(options: PluginOptions = {}): Plugin {
  const sources = new Sources();
  const shared = new SharedModules(options, (name) => SPECIFIER + name);
  const sharedPattern = sharedSpecifiers(SPECIFIER);
  return {
    name: "nuloop",
    buildStart: () => sources.refresh(),
    resolveId: {
      order: "pre",
      handler: (specifier) => (sharedPattern.test(specifier) ? ID + sharedName(specifier) : null),
    },
    // Unlike `transform`, it runs for every module at every build, so none is ever stale.
    async load(id) {
      if (id.startsWith(ID)) return { code: shared.code(sharedName(id)), moduleSideEffects: false };
      if (!isSource(id)) return null;
      const resolve: Resolve = async (specifier, importer) => (await this.resolve(specifier, importer))?.id;
      const settings = { compiledTogether: true, ...options, ...shared.imports };
      const served = await serve(sources, id, readSource(id), resolve, settings);
      const hasFailed = served instanceof CompileError;
      for (const path of [id, ...sources.importsOf(id, hasFailed)]) this.addWatchFile(path);
      if (hasFailed) return this.error(asError(served.diagnostics));
      for (const warning of served.warnings) this.warn(asLog(warning));
      return { code: served.code, map: served.map };
    },
  };
}
