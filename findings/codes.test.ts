import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { CODES } from "./code-list.js";

it("each code in the source is described once, and no other is", () => {
  const ignore = ["node_modules", "dist", "checks", "testkit", "**/*.test.ts"];
  const used = globSync("**/*.{ts,tsx}", { ignore }).flatMap((path) =>
    Array.from(readFileSync(path, "utf8").matchAll(/\bcode: "([a-z][a-z0-9-]*)"/g), ([, code]) => code),
  );
  expect(used).toContain("limit-exceeded");
  expect(Object.values(CODES).flatMap(Object.keys).sort()).toEqual([...new Set(used)].sort());
});
