import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { createServer } from "vite";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { examples } from "../../playground/src/examples.ts";
import { kinds } from "../../playground/src/kinds.ts";
import { fromFragment, toFragment } from "../../playground/src/storage/link.ts";
import { describeInBrowser, isFirefox, launchBrowser } from "../support/browser.ts";
import { Playground, PLAYGROUND, serveBuild } from "./support.ts";

const PRINTED: Record<string, string> = {
  "A tour": "gcd: 21\ndown: [5 4 3 2 1]\na million deep: 500000500000\n",
  "The library": '[["be" 2] ["to" 2] ["not" 1]]\n',
  "A loop": "5000000050000000\n",
  "Mutual recursion": "even? false\nodd? true\n",
  Continuations: "500000500000\n",
  "Building a list": "[1 4 9 16 25]\n1000000\n",
  "Building a chain": "(*link 3 (*link 2 (*link 1 *end)))\n1000000\n",
  "A deep tree": "499999500000\n",
  "Lazy sequences": "4999950000\n[1 2 3 4 5]\n",
  "Method calls": `${isFirefox ? "InternalError" : "RangeError"}\n100000\n`,
};
const FAILED = /^Failed after/;

describeInBrowser("the playground", () => {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof serveBuild>>;
  beforeAll(async () => void ([browser, site] = await Promise.all([launchBrowser(), serveBuild()])));
  afterAll(async () => {
    await browser.close();
    site.close();
  });

  /** Every test also fails on an uncaught error, a missing file, or a request for anything outside the page's folder. */
  async function open(fragment = "", options: BrowserContextOptions = {}, url = site.url): Promise<Playground> {
    const context = await browser.newContext(options);
    const faults: string[] = [];
    // Firefox also reports the values that the run's worker has caught as events.
    const isHandled = (fault: string) => isFirefox && /^uncaught exception: (Symbol\(end of the run\)|5)$/.test(fault);
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => {
      const address = request.url();
      if (!address.startsWith(url) && !address.startsWith("blob:")) faults.push(`asked for ${address}`);
    });
    context.on("response", (response) => void (response.status() >= 400 && faults.push(`no ${response.url()}`)));
    onTestFinished(async () => {
      await context.close();
      expect(faults.filter((fault) => !isHandled(fault))).toEqual([]);
    });
    const playground = new Playground(await context.newPage());
    await playground.page.goto(url + fragment);
    await playground.shows("#compile-status", /^Compiled/);
    return playground;
  }

  describe("compiling", () => {
    it("has examples of every kind, which have the kinds that they claim, and run", async () => {
      expect(new Set(examples.flatMap((example) => example.kinds))).toEqual(new Set(Object.keys(kinds)));
      const playground = await open();
      for (const { title, kinds: claimed, source } of examples) {
        await playground.page.getByRole("combobox").selectOption(`${title}: ${claimed.join(", ")}`);
        expect(await playground.run()).toBe(PRINTED[title]);
        expect(await playground.source()).toBe(source);
        expect(await playground.text("#compile-status")).toBe("Compiled");
        for (const kind of claimed) expect(await playground.texts(`#source .call.${kind}`)).not.toEqual([]);
      }
    });

    it("opens the JavaScript on the user's own code, below the library's", async () => {
      const playground = await open(await toFragment(examples.at(-1)!.source));
      const firstInSight = () =>
        playground.page.locator("#javascript .cm-scroller").evaluate((scroller) => {
          const { top } = scroller.getBoundingClientRect();
          const lines = [...scroller.querySelectorAll(".cm-line")];
          return lines.filter((line) => line.getBoundingClientRect().top >= top).map((line) => line.textContent);
        });
      await expect.poll(async () => (await firstInSight()).slice(0, 2).join()).toMatch(/\btally\b/);
      expect(await playground.run('(IMPORT (nuloop "set") | set <= *)\n(set.from-list [16 1 2])')).toBe(
        "(set.from-list [1 2 16])\n",
      );
    });

    it("has hover, completion and format", async () => {
      const playground = await open();
      const { page } = playground;
      await playground.write("# Twice <b>n</b>.\n(FUNCTION twice|(twice n)   (* n 2))\np <= { width <= 4 }\n");
      await page.locator("#source .token-defined").first().hover();
      await playground.shows(".description", /twice :: \(-> Number Number\)Twice <b>n<\/b>\./);
      await page.keyboard.type("(twice p.w");
      await playground.shows(".cm-tooltip-autocomplete", /^width/);
      // The list takes no keys in its first moments.
      await page.waitForTimeout(150);
      await page.keyboard.press("ArrowDown");
      await playground.shows(".cm-completionInfo", "width :: Number");
      await page.keyboard.press("Enter");
      await playground.press("Format");
      await expect.poll(() => playground.source()).toContain("| (twice n) (* n 2))");
      expect(await playground.run()).toBe("8\n");
      await playground.write("(twice   1");
      await page.keyboard.press("Shift+Alt+F");
      await playground.shows("#notice-text", /syntax error/);
      expect(await playground.source()).toBe("(twice   1");
      await page.keyboard.type(")");
      expect(await page.locator("#notice").isVisible()).toBe(false);
    });

    it("undoes a formatting alone, describes by key, and completes a whole word and the worker's globals", async () => {
      const playground = await open();
      const { keyboard } = playground.page;
      const becomes = (source: string) => expect.poll(() => playground.source(), { interval: 20 }).toBe(source);
      await playground.write("(log   1    2)");
      await playground.press("Format");
      await becomes("(log 1 2)\n");
      await keyboard.press("ControlOrMeta+z");
      await becomes("(log   1    2)");

      await playground.write("1\n");
      await keyboard.type("2   ");
      await keyboard.press("Shift+Alt+F");
      await becomes("1\n2\n");
      await keyboard.press("ControlOrMeta+z");
      await becomes("1\n2   ");

      await playground.write("reerse");
      for (const key of ["Home", "ArrowRight", "ArrowRight", "v"]) await keyboard.press(key);
      await playground.shows(".cm-tooltip-autocomplete", /^reverse/);
      await playground.page.locator(".cm-tooltip-autocomplete li").first().click();
      await becomes("reverse");

      await keyboard.press("ControlOrMeta+i");
      await playground.shows(".cm-tooltip-hover", "reverse ::");
      await keyboard.press("Escape");
      expect(await playground.texts(".cm-tooltip-hover")).toEqual([]);

      for (const name of ["setTimeout", "fetch"]) {
        await playground.write(`js.${name.slice(0, -2)}`);
        await keyboard.type(name.at(-2)!);
        await playground.shows(".cm-tooltip-autocomplete", `${name}method`);
      }
    });

    it("tells the kinds apart by letter, and gives the reason on hover", async () => {
      const playground = await open();
      const letters = (selector: string) =>
        playground.page
          .locator(`${selector} .badge`)
          .evaluateAll((nodes) =>
            nodes
              .map(
                (node) =>
                  getComputedStyle(node, "::before").content.replace(
                    /^attr\((.*)\)$/,
                    (_, name) => `"${node.getAttribute(name)}"`,
                  )[1],
              )
              .join(""),
          );
      expect(await letters("#legend")).toBe("JATHS");
      expect(await letters("#source")).toBe("JAH");
      expect(await playground.texts("#source .call.heap")).toEqual(["(sum (- n 1))"]);
      // On the very edge of the opening bracket, next to the letter.
      await playground.page.locator("#source .call.heap").hover({ position: { x: 1, y: 6 } });
      await playground.shows(".call-tip", /^heap\+ is waiting for its result/);
    });

    it("marks on each side what the cursor on the other stands for", async () => {
      const playground = await open();
      const { page } = playground;
      await page.locator("#findings button", { hasText: "jump" }).click();
      await expect.poll(() => playground.texts("#javascript .match")).toContain("a = nextA;");
      await page.locator("#javascript .cm-line", { hasText: "a % b" }).click();
      await page.keyboard.press("End");
      for (let step = 0; step < " b;".length; step++) await page.keyboard.press("ArrowLeft");
      await expect.poll(async () => (await playground.texts("#source .match")).join("")).toBe("(remainder a b)");
      expect(await playground.texts("#javascript .match")).toEqual([]);
    });

    it("underlines errors and warnings in place, and recovers", async () => {
      const playground = await open();
      await playground.write('\uFEFF(log "😀" (sise []))\r\n(-> b (MATCH b | true 1))');
      await playground.shows("#compile-status", "1 error, 1 warning");
      expect(await playground.texts(".cm-lintRange-error")).toEqual(["sise"]);
      expect((await playground.texts(".cm-lintRange-warning")).join("")).toMatch(/^\(MATCH/);
      expect(await playground.text("#findings")).toMatch(/name-unknown.*Did you mean size\?/);
      expect(await playground.text("#javascript-status")).toBe("Out of date");
      expect(await playground.run(undefined, /^Not run/)).toBe("");
      await playground.write('(IMPORT (file "./other") | x)');
      await playground.shows("#findings", "no other files");
      expect(await playground.run('1\n(IMPORT (javascript "node:fs") | fs <= *)', /^Not run: an import/)).toMatch(
        /^This page has no Node modules, so it cannot import "node:fs".*\n {2}at line 2, column 21\n$/,
      );
      await playground.write("(size [1 2])");
      await playground.shows("#run-status", /^$/);
      expect(await playground.text("#output")).toBe("");
      expect(await playground.run()).toBe("2\n");
      expect(await playground.texts(".cm-lintRange")).toEqual([]);
      expect(await playground.text("#javascript-status")).toBe("");
    });

    it("bounds what it shows of a huge source", async () => {
      const playground = await open();
      const functions = Array.from(
        { length: 2100 },
        (_, n) => `(FUNCTION f${n} | (f${n} 0) ${n} | (f${n} n) (f${n} 0))`,
      );
      const source = `${functions.join("\n")}\n(log (size "${"x".repeat(600_000)}"))\n(f2099 1)`;
      expect(await playground.run(source)).toBe("600000\n2099\n");
      expect(await playground.text("#compile-status")).toBe("Compiled, the first 2,000 calls marked");
      expect(await playground.text("#javascript-status")).toBe("The first 500,000 characters");
      expect(await playground.text("#findings")).toMatch(/And 1,900 others\.$/);
    });

    it("refuses more lines than the editor can take, from a link or a paste", async () => {
      const playground = await open(await toFragment("\n".repeat(16_000_000)));
      expect(await playground.text("#notice")).toContain("over 500,000 lines");
      await playground.press("Dismiss");
      await playground.write("\r".repeat(500_000));
      expect(await playground.text("#notice")).toContain("over 500,000 lines");
      expect(await playground.source()).toBe(examples[0]!.source);
    });

    // Playwright cannot reach into Firefox's workers.
    it.skipIf(isFirefox)("drops a compilation that never ends, once the source changes", async () => {
      const playground = await open();
      const [worker] = playground.page.workers();
      await worker!.evaluate(() => {
        self.postMessage = () => {
          for (;;);
        };
      });
      await playground.write("1");
      await playground.shows("#compile-status", "Compiling…");
      expect(await playground.run("(+ 1 2)")).toBe("3\n");
    });
  });

  describe("running", () => {
    it("shows what an endless loop printed, and stops it", async () => {
      const playground = await open();
      await playground.run('(log "started")\n(WITH-LOOP loop | n <= 0 (loop n))', /^Running/);
      await playground.shows("#output", "started");
      await playground.press("Stop");
      expect(await playground.text("#run-status")).toMatch(/^Stopped after/);
      expect(await playground.run("(+ 1 2)")).toBe("3\n");
    });

    it("cuts off a flood of output", async () => {
      const playground = await open();
      for (const [flood, limit] of [
        ['(log "")', "5,000 lines"],
        ['(js.console.error ("\\n".repeat 1_000_000))', "5,000 lines"],
        ["(js.postMessage n)", "5,000 lines"],
        ["(log (range 0 100_000))", "100,000 characters"],
      ]) {
        await playground.run(`(WITH-LOOP loop | n <= 0 (DO ${flood} (loop (+ n 1))))`, /^Running/);
        await playground.shows("#output", `Output past ${limit} is not shown.`);
        await playground.page.keyboard.press("ControlOrMeta+.");
        await playground.shows("#run-status", /^Stopped/);
        expect((await playground.text("#output")).length).toBeLessThan(110_000);
      }
      expect(await playground.run('(FOR n <= (range 0 6000) (log n))\n"end"')).toMatch(/\n4999\nOutput.*\n"end"\n$/);
    });

    it("says what was thrown and where, and waits for timers", async () => {
      const playground = await open();
      expect(await playground.run('(log 1)\n  (crash "no")', FAILED)).toBe("1\nError: no\n  at line 2, column 3\n");
      expect(await playground.run("(MATCH (size [])\n| 1 1)", FAILED)).toMatch(
        /^MatchError.*\n {2}at line 1, column 1/,
      );
      expect(await playground.run("(throw [1 2])", FAILED)).toBe("Uncaught [1 2]\n");
      expect(await playground.run("(js.Promise.reject 5)\nnull", FAILED)).toBe("Uncaught 5\n");
      expect(await playground.run('(js.setTimeout (-> (crash "late")) 5)\nnull', FAILED)).toMatch(/^Error: late/);
      expect(await playground.run('(js.setTimeout (-> (log "late")) 50)\n(log "100%s")')).toBe("100%s\nlate\n");
      expect(await playground.run("(js.clearInterval (js.setInterval log 9))")).toBe("");
      expect(await playground.run("(AWAIT (new js.Promise -> done (js.setTimeout done 5 7)))")).toBe("7\n");
    });

    it("shows source, output and messages as text", async () => {
      const playground = await open();
      const markup = "<img src=x><b>bold</b>";
      const output = await playground.run(`# ${markup}\n(log "${markup}")\n(crash "${markup}")`, FAILED);
      expect(output).toContain(`${markup}\nError: ${markup}`);
      expect(await playground.text("#javascript")).toContain(markup);
      expect(await playground.page.locator("main b, main img[src], select img").count()).toBe(0);
      await playground.write("<b>name</b>");
      await playground.shows("#findings", "<b>name</b>");
    });
  });

  describe("links and drafts", () => {
    it("copies a link and the JavaScript", async () => {
      const playground = await open("", { permissions: ["clipboard-read", "clipboard-write"] });
      const clipboard = () => playground.page.evaluate(() => navigator.clipboard.readText());
      await playground.run('"é😀"');
      await playground.press("Copy link");
      await expect.poll(clipboard).toContain(`${site.url}#v1/`);
      expect(await fromFragment(new URL(await clipboard()).hash)).toBe('"é😀"');
      await playground.press("Copy the JavaScript");
      await expect.poll(clipboard).toBe('export default "é😀";\n');
      await playground.write("2");
      await expect.poll(() => playground.page.url()).toBe(site.url);
    });

    it("opens a link without running it", async () => {
      const playground = await open("#v1/eJzT0FYwVDDSBAAEcgEg");
      expect(await playground.source()).toBe("(+ 1 2)");
      expect(await playground.run()).toBe("3\n");
      await playground.page.goto(site.url + (await toFragment('(log "ran")')));
      await playground.shows("#javascript", '"ran"');
      await playground.page.reload();
      await playground.shows("#javascript", '"ran"');
      expect(await playground.text("#run-status")).toBe("");
      expect(await playground.text("#output")).toBe("");
      const loaded = await playground.page.evaluate(() =>
        performance.getEntriesByType("resource").map(({ name }) => name),
      );
      expect([...loaded, ...playground.page.workers().map((worker) => worker.url())].join()).not.toContain(
        "run-worker",
      );
    });

    it("keeps the user's work through a damaged link, a good one, an example and a reload", async () => {
      const playground = await open();
      const { page } = playground;
      await playground.write('"mine"');
      for (const arrive of [() => page.goto(`${site.url}#v1/eJzT0FYw`), () => page.reload()]) {
        await arrive();
        await playground.shows("#notice", /This link is damaged/);
        await expect.poll(() => playground.source()).toBe('"mine"');
        expect(page.url()).toBe(`${site.url}#v1/eJzT0FYw`);
      }
      await page.goto(site.url + (await toFragment('"theirs"')));
      await playground.shows("#source", "theirs");
      await playground.write('"theirs, changed"');
      await page.getByRole("combobox").selectOption("A loop: jump");
      await page.reload();
      await playground.shows("#source", "theirs, changed");
      await page.getByRole("combobox").selectOption('Draft: "mine"');
      expect(await playground.source()).toBe('"mine"');
    });

    it("keeps the drafts of two tabs apart, and one that is pasted over", async () => {
      const first = await open();
      await first.run("1");
      const second = new Playground(await first.page.context().newPage());
      await second.page.goto(site.url);
      await second.shows("#source .cm-content", /^1$/);
      for (const [tab, digit] of [
        [second, "2"],
        [first, "3"],
      ] as const) {
        await tab.page.getByRole("textbox", { name: "Nuloop source" }).press("End");
        await tab.page.keyboard.type(digit);
        await tab.run();
      }
      await first.run("4");
      await first.page.reload();
      await expect
        .poll(() => first.texts("optgroup[label='Your drafts'] option"))
        .toEqual(["Draft: 4", "Draft: 13", "Draft: 12"]);
    });

    it("keeps every draft until it is deleted", async () => {
      const playground = await open();
      const { page } = playground;
      const drafts = () => playground.texts("optgroup[label='Your drafts'] option");
      await page.evaluate(() => {
        for (let day = 10; day < 30; day++) localStorage.setItem(`nuloop-draft:2020-01-${day}`, `${day}`);
      });
      await playground.write("0");
      await page.getByRole("combobox").selectOption("A loop: jump");
      expect(await drafts()).toHaveLength(21);
      await page.getByRole("combobox").selectOption("Draft: 10");
      await playground.press("Delete draft");
      expect(await drafts()).toHaveLength(20);
      expect(await drafts()).not.toContain("Draft: 10");
      await page.getByRole("textbox", { name: "Nuloop source" }).press("ControlOrMeta+z");
      await expect.poll(drafts).toContain("Draft: 10");
    });

    it("says so when it cannot store a draft, and Undo still brings it back", async () => {
      const playground = await open();
      await playground.page.evaluate(() => {
        Storage.prototype.setItem = () => {
          throw new DOMException("", "QuotaExceededError");
        };
      });
      await playground.write('"mine"');
      await playground.page.getByRole("combobox").selectOption("A loop: jump");
      await playground.shows("#notice", "will not store your draft");
      await playground.page.getByRole("textbox", { name: "Nuloop source" }).press("ControlOrMeta+z");
      expect(await playground.source()).toBe('"mine"');
    });
  });

  describe("the page", () => {
    it("works from the keyboard, and no editor traps Tab", async () => {
      const playground = await open();
      const { page } = playground;
      const focused = () => page.evaluate(() => document.activeElement!.closest("[id]")!.id);
      const stops = [];
      while (stops.at(-1) !== "javascript" && stops.length < 20) {
        await page.keyboard.press("Tab");
        stops.push(await focused());
      }
      expect(stops).toEqual([
        "menu",
        "share",
        "stop",
        "run",
        "format",
        "source",
        "findings",
        "output",
        "copy",
        "javascript",
      ]);
      for (const key of ["Shift+Tab", "Shift+Tab", "Shift+Tab", "ArrowDown", "Enter"]) await page.keyboard.press(key);
      expect(await focused()).toBe("source");
      await playground.shows("#findings [aria-current]", "accumulate");
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.type('(IF false\n| 1\n| (++ "a" "b"');
      expect(await playground.run()).toBe('"ab"\n');
      expect(await playground.source()).toBe('(IF false\n| 1\n| (++ "a" "b"))');
    });

    it("fits a phone, follows the dark scheme, and brings the output into view", async () => {
      const playground = await open("", { viewport: { width: 320, height: 568 }, colorScheme: "dark" });
      const { page } = playground;
      await playground.run();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(320);
      for (const id of ["#run", "#stop", "#output-title"]) {
        const { x, y, width, height } = (await page.locator(id).boundingBox())!;
        expect(x >= 0 && y >= 0 && x + width <= 320 && y + height <= 568, id).toBe(true);
      }
      await playground.write("(+  1  2)");
      for (const [name, source] of [
        ["Format", "(+ 1 2)\n"],
        ["Undo", "(+  1  2)"],
      ] as const) {
        const { width, height } = (await page.getByRole("button", { name }).boundingBox())!;
        expect(Math.min(width, height)).toBeGreaterThanOrEqual(44);
        await playground.press(name);
        await expect.poll(() => playground.source()).toBe(source);
      }
      // Playwright cannot set Firefox's scheme.
      if (isFirefox) return;
      const red = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)));
      expect(await red()).toBeLessThan(50);
      await page.emulateMedia({ colorScheme: "light" });
      expect(await red()).toBeGreaterThan(200);
    });

    it("carries the licences of the editor and of the compiler's packages", async () => {
      const text = await (await fetch(`${site.url}LICENSES.txt`)).text();
      for (const name of ["nuloop", "@codemirror/view", "acorn", "astring"]) expect(text).toContain(`${name} (MIT)`);
    });

    it("works from the development server", async () => {
      const cacheDir = mkdtempSync(join(tmpdir(), "nuloop-playground-"));
      const server = await createServer({
        root: PLAYGROUND,
        cacheDir,
        logLevel: "error",
        server: { host: "127.0.0.1", port: 0, watch: null },
      });
      onTestFinished(async () => {
        await server.close();
        rmSync(cacheDir, { recursive: true });
      });
      await server.listen();
      const playground = await open("", {}, server.resolvedUrls!.local[0]);
      expect(await playground.run()).toBe(PRINTED["A tour"]);
    });
  });
});
