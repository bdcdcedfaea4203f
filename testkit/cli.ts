import { resolve } from "node:path";

/** The built command line. */
export const CLI = resolve("dist/periphon.cjs");
