import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";

const matches = (path, pattern) => Array.from(readFileSync(path, "utf8").matchAll(pattern), ([, code]) => code);

it("docs/codes.md has one row for each code in the source, and no others", () => {
  const ignore = ["node_modules", "dist", "checks", "testkit", "**/*.test.ts"];
  const used = globSync("**/*.ts", { ignore }).flatMap((path) => matches(path, /\bcode: "([a-z][a-z0-9-]*)"/g));
  const listed = matches("docs/codes.md", /^\| `([^`]+)` +\|/gm);
  expect(used).toContain("limit-exceeded");
  expect(listed.sort()).toEqual([...new Set(used)].sort());
});
