export type { OutputReport, RenderResult } from "./job/result-schema.js";
export { LoudnessMeter } from "./loudness/loudness-meter.js";
export type { Loudness } from "./loudness/loudness-totals.js";
export { Player } from "./player/player.js";
