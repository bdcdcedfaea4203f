import { expect, test } from "vitest";
import { Workspace } from "./workspace.js";

test("growing keeps what is stored, and renews every view", () => {
  const workspace = new Workspace();
  const [early, before] = [workspace.storeFloats([0.5, -2]), workspace.u8.length];
  workspace.allocate(before);
  const late = workspace.storeIntegers([7]);
  const { u8, i32, f32, f64 } = workspace;
  expect([...f32.subarray(early / 4, early / 4 + 2), i32[late / 4], u8[late]]).toEqual([0.5, -2, 7, 7]);
  expect(f64.byteLength).toBeGreaterThan(before);
});
