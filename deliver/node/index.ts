export { type LoudnessOptions, type LoudnessResult, measureLoudness } from "./meter-file.js";
export { type RenderFileOptions, renderFile } from "./render-file.js";
