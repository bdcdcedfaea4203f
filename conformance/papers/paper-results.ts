import { BATKE_KEILER_RESULTS } from "./batke-keiler.js";
import type { PaperResult } from "./evidence.js";
import { FIVE_ONE_RESULTS } from "./five-one.js";
import { GE_WU_QU_RESULTS } from "./ge-wu-qu.js";
import { ROMANOV_RESULTS } from "./romanov.js";

/** What the papers behind the panners state, each as a check on ours. */
export const PAPER_RESULTS: readonly PaperResult[] = [
  ...ROMANOV_RESULTS,
  ...FIVE_ONE_RESULTS,
  ...BATKE_KEILER_RESULTS,
  ...GE_WU_QU_RESULTS,
];
