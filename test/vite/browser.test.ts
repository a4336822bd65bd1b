import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { describeInBrowser, launchBrowser } from "../support/browser.ts";
import { BOX, MILLION_DEEP, MILLION_DEEP_RESULTS, WIDER_BOX } from "../support/sources.ts";
import { ROOT } from "../support/workspace.ts";
import { VITES, ViteProject, page } from "./support.ts";

const main = (args: string) =>
  `(IMPORT (file "@/box") | *box)\n(set! (js.document.getElementById "out") "textContent" (show (*box ${args})))`;

describeInBrowser("the Vite plugin in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(project: ViteProject, config = {}) {
    const server = await project.serve(config);
    const tab = await browser.newPage();
    onTestFinished(() => tab.close());
    // An edit reaches the page only once Vite's client has connected, which it does again after each reload.
    let connected = false;
    tab.on("framenavigated", () => (connected = false));
    tab.on("console", (message) => void (connected ||= message.text() === "[vite] connected."));
    await tab.goto(server.resolvedUrls!.local[0]!);
    const edit = async (name: string, text: string) => {
      await expect.poll(() => connected).toBe(true);
      await project.edit({ [name]: text });
    };
    const shows = (text: string) => tab.locator("body:not(:has(vite-error-overlay)) #out", { hasText: text }).waitFor();
    const overlay = () => tab.locator("vite-error-overlay .window").innerText();
    return { tab, edit, shows, overlay };
  }

  describe.for(VITES)("Vite $version", ({ vite }) => {
    it("loads, follows an edit, shows an error, and recovers", async () => {
      const project = new ViteProject(vite, {
        "index.html": page("/src/main.nul"),
        "src/main.nul": main("1"),
        "src/box.nul": BOX,
      });
      const { edit, shows, overlay } = await open(project);
      await shows("(*box 1)");
      await edit("src/main.nul", main("2"));
      await shows("(*box 2)");
      await edit("src/box.nul", WIDER_BOX);
      const [, source, marks] = /main\.nul:2:\d+\n+(.*)\n(.*)/.exec(await overlay())!;
      expect(source!.slice(marks!.indexOf("^"), marks!.length)).toBe("(*box 2)");
      await edit("src/main.nul", main("3 4"));
      await shows("(*box 3 4)");
    });

    it("updates a module in place where JavaScript accepts it", async () => {
      const project = new ViteProject(vite, {
        "index.html": page("/main.js"),
        "main.js": `import first from "./src/value.nul";
          out.textContent = first;
          import.meta.hot.accept("./src/value.nul", (next) => next && (out.textContent += " then " + next.default));`,
        "src/value.nul": '(IMPORT (file "./box") | *box)\n(show (*box 1))',
        "src/box.nul": BOX,
      });
      const { edit, shows, overlay } = await open(project);
      await shows("(*box 1)");
      await edit("src/box.nul", WIDER_BOX);
      expect(await overlay()).toContain("value.nul:2:");
      await edit("src/value.nul", '(IMPORT (file "./box") | *box)\n(show (*box 2 3))');
      await shows("(*box 2 3)");
      await edit("src/value.nul", '"last"');
      await shows("(*box 2 3) then last");
    });

    it("recovers when the first load fails for want of a file", async () => {
      const files = {
        "index.html": page("/main.js"),
        "main.js": 'import "./src/main.nul";',
        "src/main.nul": main("1"),
      };
      const { edit, shows, overlay } = await open(new ViteProject(vite, files));
      expect(await overlay()).toContain("main.nul:1:");
      await edit("src/box.nul", BOX);
      await shows("(*box 1)");
    });

    it.for(["boxes", "boxes/box.nul"])("shows the error in a pre-bundled %s, and goes on serving", async (name) => {
      const project = new ViteProject(vite, {
        "index.html": page("/main.js"),
        "main.js": `import { Box } from "${name}"; out.textContent = Box(1).a;`,
        "node_modules/boxes/package.json": '{ "name": "boxes", "type": "module" }',
        "node_modules/boxes/index.js": 'import { Box } from "./box.nul"; export { Box };',
        "node_modules/boxes/box.nul": `${BOX}(log oops)`,
      });
      const { edit, shows, overlay } = await open(project);
      expect(await overlay()).toMatch(/oops[^]*boxes\/box\.nul:3:5/);
      await edit("index.html", '<!doctype html><p id="out">still here</p>');
      await shows("still here");
    });

    it("recurses a million deep in the page and in both kinds of worker", async () => {
      const project = new ViteProject(vite, {
        "index.html": page("/main.js"),
        "main.js": `import { results } from "./deep.nul"; import Imported from "./worker.nul?worker";
          const workers = [new Imported(), new Worker(new URL("./worker.nul", import.meta.url), { type: "module" })];
          const answers = await Promise.all(workers.map((worker) => new Promise((done) => (worker.onmessage = done))));
          out.textContent = [results, ...answers.map(({ data }) => data)].join(" ");`,
        "deep.nul": MILLION_DEEP,
        "worker.nul": `(IMPORT (file "./deep") | results) (IMPORT (nuloop "set") | from-list | to-list)
          (js.postMessage @(to-list (from-list [results results])))`,
      });
      await (await open(project)).shows(Array(3).fill(MILLION_DEEP_RESULTS).join(" "));
    });
  });

  it("runs examples/vite-app", async () => {
    const project = new ViteProject(VITES.at(-1)!.vite, {});
    const { tab } = await open(project, { root: join(ROOT, "examples/vite-app"), cacheDir: project.path("cache") });
    await tab.getByLabel("Queens").fill("6");
    await expect.poll(() => tab.getByRole("status").innerText()).toBe("Solution 1 of 4");
    await tab.getByRole("button", { name: "Next" }).click();
    expect(await tab.getByRole("status").innerText()).toBe("Solution 2 of 4");
    expect(await tab.locator(".queen").count()).toBe(6);
  });
});
