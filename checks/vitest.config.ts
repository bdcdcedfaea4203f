import { defineConfig } from "vitest/config";

// Checks that need outside data or tools. PERIPHON_TEST_DATA names the folder that holds the data.
export default defineConfig({
  test: {
    include: ["checks/**/*.check.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Its imports have no file extensions, which plain Node refuses.
    server: { deps: { inline: ["quickhull3d"] } },
  },
});
