import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/*.test.ts"],
    // The default leaves a core idle.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    setupFiles: ["scripts/seed-properties.mjs"],
    // Its imports have no file extensions, which plain Node refuses.
    server: { deps: { inline: ["quickhull3d"] } },
  },
});
