import { afterEach, expect, it, vi } from "vitest";

afterEach(() => vi.restoreAllMocks());

it.each([
  ["Module", new WebAssembly.CompileError("disallowed by embedder"), "'wasm-unsafe-eval'"],
  ["Instance", new RangeError("Out of memory"), "--disable-wasm-trap-handler"],
])("names the remedy when the engine refuses a %s", async (name, cause, remedy) => {
  vi.resetModules();
  const { Workspace } = await import("./workspace.js");
  const refusing = class {
    constructor() {
      throw cause;
    }
  };
  vi.spyOn(WebAssembly, name).mockImplementation(refusing);
  expect(() => new Workspace()).toThrow(
    expect.objectContaining({ code: "webassembly-unavailable", remedy: expect.stringContaining(remedy), cause }),
  );
});
