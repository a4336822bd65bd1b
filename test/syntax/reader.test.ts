import { describe, expect, it } from "vitest";
import { Reporter } from "../../src/diagnostics/reporter.ts";
import { Damage } from "../../src/syntax/damage.ts";
import { decode } from "../../src/syntax/decode.ts";
import type { Form } from "../../src/syntax/forms.ts";
import { read } from "../../src/syntax/reader.ts";
import { diagnosticsOf, placedCodes } from "../diagnostics/support.ts";

/** Literals as their values, words as `kind:text`, and groups as arrays. */
function plain(form: Form): unknown {
  if (form.kind === "literal") return form.value;
  if (form.kind === "dotted") return { object: plain(form.object), path: form.path };
  if ("items" in form) return [form.kind, ...form.items.map(plain)];
  return "text" in form ? `${form.kind}:${form.text}` : form.kind;
}

function formsOf(input: string | Uint8Array): unknown[] {
  const reporter = new Reporter(decode(input, "main.nul"));
  const { forms } = read(reporter, new Damage(reporter.source.text));
  reporter.throwIfFailed();
  return forms.map(plain);
}

describe("tokens", () => {
  it.each<[string, unknown[]]>([
    ["12 -3 1.5 2e-3 1E+2 1_000 0xff -0xF_F 0b101 007 -0", [12, -3, 1.5, 0.002, 100, 1000, 255, -255, 5, 7, -0]],
    ["12n -0xffn 9_007_199_254_740_993n 1e999", [12n, -255n, 9007199254740993n, Infinity]],
    [String.raw`"\"\\\n\r\t\s\u{1F600}" "\\n" "# a"`, ['"\\\n\r\t 😀', "\\n", "# a"]],
    ['"a\r\nb\rc\nd"', ["a\nb\nc\nd"]],
    ["true false null true? Null", [true, false, null, "name:true?", "name:Null"]],
    ["* *a - -a +1 a->b ->", ["name:*", "constructor:*a", "name:-", "name:-a", "name:+1", "name:a->b", "keyword:->"]],
    ['a|b@c"d"e#f', ["name:a", "bar:|", "name:b", "at:@", "name:c", "d", "name:e"]],
    ["cafe\u0301 a.e\u0301", ["name:café", { object: "name:a", path: ["é"] }]],
    ["(f x).a.IF", [{ object: ["(", "name:f", "name:x"], path: ["a", "IF"] }]],
    ["1\t2\u00a03\u20034\u30005\u00856\u20287\ufeff8", [1, 2, 3, 4, 5, 6, 7, 8]],
    ['#!/usr/bin/env nuloop\n1 #/ " #/ ( /# \n /# 2 # )', [1, 2]],
    ["", []],
  ])("reads %j", (source, expected) => {
    expect(formsOf(source)).toEqual(expected);
  });

  it.each(["1st", "1.", ".5", "1.2.3", "1_", "1__0", "1_.5", "0x", "0x_f", "0b2", "1.5n", "1e3n", "1e", "-1-", "1/2"])(
    "refuses the number %s",
    (token) => expect(placedCodes(`[${token}]`)).toEqual(["1:2 number-invalid"]),
  );

  it.each(["\\q", "\\u0041", "\\u{}", "\\u{110000}", "\\u{12", "\\\n", "\\😀"])("refuses the escape %j", (escape) => {
    expect(placedCodes(`"a${escape}"`)).toEqual(["1:3 escape-invalid"]);
  });

  it.each([..."',;`&~‘’“”\0\x1b\x7f"])("refuses the character %j", (character) => {
    expect(placedCodes(`[1 ${character} 2]`)).toEqual(["1:4 character-unexpected"]);
  });
});

describe("encodings", () => {
  const text = '["größe 😀"\r\n1]';
  const utf16 = (source: string) => Buffer.from(source, "utf16le");

  it.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["a string with a mark", `\ufeff${text}`],
  ])("reads %s", (_, input) => {
    expect(formsOf(input)).toEqual([["[", "größe 😀", 1]]);
  });

  it.each([
    ["Latin-1", Buffer.from('1\r\n"größe"', "latin1"), "2:4", "not valid UTF-8"],
    ["a cut character", Buffer.from('"é').subarray(0, 2), "1:2", "not valid UTF-8"],
    ["a lone surrogate", utf16('\ufeff"\ud800"'), "1:2", "not valid UTF-16LE"],
    ["UTF-16 with no mark", utf16("(log 1)"), "1:1", "without a byte-order mark"],
    ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 49, 0, 0, 0]), "1:1", "UTF-32"],
  ])("names the encoding as the cause for %s", (_, input, place, words) => {
    expect(placedCodes(input)).toEqual([`${place} encoding-invalid`]);
    expect(diagnosticsOf(input)[0]!.message).toContain(words);
  });

  it("counts places without the mark, for any line ending", () => {
    expect(placedCodes("\ufeffa\rb\r\n\tc")).toEqual(["1:1 name-unknown", "2:1 name-unknown", "3:2 name-unknown"]);
  });
});

describe("recovery", () => {
  it.each([
    ["(log (+ 1 2)\n(log 3)\n(log nope)", ["1:1 bracket-unclosed", "3:6 name-unknown"]],
    ["(log 1\n(log 2\n(log 3)", ["1:1 bracket-unclosed", "2:1 bracket-unclosed"]],
    ["(log [1 2)\nnope", ["1:6 bracket-unclosed", "2:1 name-unknown"]],
    ["(FUNCTION f | (f x) (+ x 1)\n(f 1)", ["1:1 bracket-unclosed"]],
    ["(FUNCTION f\n| (f 0) 1)\n| (f x) x)\n(f 1)", ["3:10 bracket-unopened"]],
    ['(log "a)\n(log "b")\n(log "c")', ["1:6 text-unclosed"]],
    ["(log 1)))\nnope", ["1:8 bracket-unopened", "2:1 name-unknown"]],
    ["(FUNCTION f\n| (f 0) (abs 1\n| (f x) x)", ["2:9 bracket-unclosed"]],
    ["(log 1 #/ 2)", ["1:8 comment-unclosed"]],
  ])("gives one error for each fault of %j", (source, expected) => {
    expect(placedCodes(source)).toEqual(expected);
  });

  it("pays no heed to layout when the brackets pair up", () => {
    expect(placedCodes('(log\n(+ 1\n(- 2))\n"a\n"js)')).toEqual([]);
  });
});
