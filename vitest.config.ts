import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    setupFiles: ["scripts/seed-properties.mjs"],
    // Its imports have no file extensions, which plain Node refuses.
    server: { deps: { inline: ["quickhull3d"] } },
  },
});
