import type { Command } from "@commander-js/extra-typings";

export interface CommandDefinition {
  /** Adds the arguments, the options and the action. */
  define(command: Command): void;
  rewriteArguments?(args: readonly string[]): string[];
}

/** Only the command that is run gets loaded. */
export const COMMANDS: readonly { name: string; summary: string; load(): Promise<CommandDefinition> }[] = [
  { name: "render", summary: "render a master to loudspeaker feeds", load: () => import("./render.js") },
  { name: "view", summary: "see and hear a master in the browser", load: () => import("./view.js") },
  { name: "loudness", summary: "meter the loudness and true peak of a file", load: () => import("./loudness.js") },
  { name: "info", summary: "show what a file holds", load: () => import("./info.js") },
  { name: "validate", summary: "list everything that is wrong with a file", load: () => import("./validate.js") },
  { name: "repair", summary: "write a clean, standard copy of a master", load: () => import("./repair.js") },
  { name: "pack", summary: "put ADM metadata into a WAVE file", load: () => import("./pack.js") },

  { name: "layouts", summary: "list the layouts, or show one", load: () => import("./layouts.js") },
  { name: "analyse", summary: "compare panners on a layout", load: () => import("./analyse.js") },
  { name: "batch", summary: "render the masters of a job file to its deliverables", load: () => import("./batch.js") },
  { name: "worker", summary: "render the jobs of a queue", load: () => import("./worker.js") },
  { name: "conformance", summary: "run fixtures, or compare two renders", load: () => import("./conformance.js") },
];
