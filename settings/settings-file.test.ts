import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { PeriphonError } from "../findings/finding.js";
import { FindingLog } from "../findings/log.js";
import { refusal } from "../testkit/layouts.js";
import { flag, numeric } from "./schema.js";
import { parseSettings } from "./settings-file.js";

const schema = z.strictObject({
  version: z.optional(z.literal(1)),
  items: z.array(z.strictObject({ name: z.string(), size: numeric(z.lte(99)), on: z.optional(flag()) })),
});
const options = { code: "test-invalid", fileName: "a.yaml", version: 1, listKey: "items" };
const read = (content, log) => parseSettings(content, schema, { ...options, log }).value;

const TEXT = "items:\n  - name: Côté\n    size: -30\n";
const VALUE = { items: [{ name: "Côté", size: -30 }] };

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${TEXT}`)],
  ["a string with a BOM", `\ufeff${TEXT}`],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16LE with a BOM", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-16BE with a BOM", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["Windows-1252 with an en dash", Buffer.from(TEXT.replace("-30", "\x9630"), "latin1")],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["no-break spaces", TEXT.replaceAll(" ", "\u00a0")],
  ["typographic dashes", TEXT.replaceAll("-", "–")],
  ["tabs", TEXT.replaceAll("  ", "\t")],
  ["a code fence", `\`\`\`yaml\n${TEXT}\`\`\`\n`],
  ["JSON with tabs and a comment", `// note\n${JSON.stringify(VALUE, null, "\t").replaceAll(": ", ":\t")}`],
  ["JSON with tabs and spaces", JSON.stringify(VALUE, null, 2).replaceAll("    ", "\t")],
  ["document markers", `---\n${TEXT}---\n`],
  ["compact JSON", JSON.stringify(VALUE)],
  ["a bare list", "- { name: Côté, size: -30 }"],
  ["YAML 1.1, where -030 would be octal", `%YAML 1.1\n---\n${TEXT.replace("30", "030")}`],
  ["a merged template", "base: &base { size: -30, name: x }\nitems: [{ name: Côté, <<: *base }]"],
])("reads %s", (_, content) => {
  expect(read(content)).toEqual(VALUE);
});

test("warns of a guessed encoding only where a value depends on it", () => {
  const codes = (text) => {
    const log = new FindingLog();
    read(Buffer.from(text, "latin1"), log);
    return log.findings.map(({ code }) => code);
  };
  expect(codes(TEXT)).toEqual(["encoding-guessed"]);
  expect(codes("# Côté\nitems: []")).toEqual([]);
});

test.each(["22.5", "+022.5", '"22.5"', "' +22.50 '", "22,5", "2.25e1"])("%s is 22.5", (size) => {
  expect(read(`- name: a\n  on: Yes\n  size: ${size}`).items).toEqual([{ name: "a", on: true, size: 22.5 }]);
});

test.each([
  ["items:\n- name: a\n  sise: 1", ":3", 'items[0] has the unknown key "sise"'],
  ["items:\n- name: a\n  size: 1\n- name: b", ":4", "items[1].size is missing"],
  ["- name: a\r  size: big", ":2", 'items[0].size must be a number, but is "big"'],
  ["- name: a\n  size: .nan", ":2", "must be a number, but is NaN"],
  ["- name: a\n  size: -.inf", ":2", "must be a number, but is -Infinity"],
  ["- name: a\n  size: ''", ":2", 'must be a number, but is ""'],
  ["- name: a\n  size: 1,000", ":2", 'must be a number, but is "1,000"'],
  ["- name: a\n  size:", ":2", "must be a number, but is empty"],
  ["- name: a\n  size: 100", ":2", "must be at most 99, but is 100"],
  ["- name: a\n  size: 1\n  'size': 2", ":3", 'the key "size" is given twice'],
  ["base: &b\n  size: x\nitems:\n- <<: *b\n  name: a", ":2", "items[0].size must be a number"],
  ["items: []\nitmes: &unused []", ":2", 'unknown key "itmes"'],
  ["items: []\n__proto__: { a: 1 }", ":2", 'unknown key "__proto__"'],
  ["novelty: 1\nversion: 2", ":2", "the file is of version 2"],
  ["items:\n- *nowhere", ":2", "has no anchor"],
  ["items: &a\n- *a", ":2", "expands to over"],
  ["items:\n- <<: 3", "", "merge key"],
  ["items: []\n---\nitems: []", ":2", "more than one YAML document"],
  ["items:\n  - name: a\n\tsize: 1", ":3", "tabs are not allowed"],
  ["items: !!python/object []", ":1", "not valid YAML"],
  ["just words", ":1", "the file must be a mapping"],
  ["# nothing\n", "", "the file is empty"],
  ["RIFF\0\0\0\0WAVE", "", "not text"],
])("%j is refused at a.yaml%s: %s", (text, line, message) => {
  const expected = { code: "test-invalid", element: `a.yaml${line}`, message: expect.stringContaining(message) };
  expect(refusal(() => read(text))).toMatchObject(expected);
});

test.each([
  ["- { name: a, sise: 1 }", "The keys here are name, size, on."],
  ["- { name: a, size:1 }", "Put a space after the colon."],
  ["- { name: a, size: 22,5 }", "Write decimals with a point, not a comma."],
])("%s has a remedy", (text, remedy) => {
  expect(refusal(() => read(text)).remedy).toBe(remedy);
});

const doubling = (body) =>
  ["a0: &a0 { x: 1 }", ...Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} ${body(`*a${n}`)}`)].join("\n");

test.each([
  ["size", "#".repeat(2 ** 20 + 1), "larger than the limit"],
  ["aliases", doubling((alias) => `[${alias}, ${alias}]`), "expands to over"],
  ["merges", doubling((alias) => `{ <<: [${alias}, ${alias}] }`), "expands to over"],
  ["alias count", `[&a 1${", *a".repeat(2001)}]`, "more than 2000 aliases"],
  ["nesting", `${"[".repeat(100)}${"]".repeat(100)}`, "nested more than 64"],
  ["block nesting", "- ".repeat(100_000), "nested more than 64"],
])("the limit on %s holds", (_, text, message) => {
  expect(refusal(() => read(text)).message).toContain(message);
});

test("any text ends in a value or one of our errors", () => {
  const pieces = [..."[]{}:,-?|>'\"#!%\n\t ", "items", "size: ", "&a ", "*a ", "<<: ", "\n  ", "1", "---", "!!set "];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" }), (parts) => {
      try {
        return Array.isArray(read(parts.join("")).items);
      } catch (error) {
        return error instanceof PeriphonError;
      }
    }),
    { numRuns: 2000 },
  );
});
