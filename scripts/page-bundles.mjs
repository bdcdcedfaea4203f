// The viewer's page: a folder that `periphon view` serves, and that any static host can.
import { cpSync, writeFileSync } from "node:fs";

const FOLDER = "dist/page";

/** `common` is what all of the build's bundles share. */
export const pageBundle = (common) => ({
  ...common,
  platform: "browser",
  minify: true,
  outdir: FOLDER,
  entryPoints: [
    { in: "viewer/main.tsx", out: "page" },
    { in: "viewer/styles/page.css", out: "page" },
    { in: "viewer/engine/worker.ts", out: "worker" },
    { in: "viewer/engine/worklet.ts", out: "worklet" },
  ],
  alias: { ...common.alias, periphon: "./index.ts", "periphon-example": "./examples/example-scene.mjs" },
});

/** The folder may be copied by itself, so it carries the notices of what is bundled in it. */
export function finishPage(notices) {
  cpSync("viewer/static", FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/THIRD-PARTY-LICENSES.txt`, notices);
}
