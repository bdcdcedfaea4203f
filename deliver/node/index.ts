export { type LoudnessOptions, type LoudnessResult, measureLoudness } from "./meter-file.js";
export type { RenderFileOptions } from "./options.js";
export { renderFile } from "./render-file.js";
