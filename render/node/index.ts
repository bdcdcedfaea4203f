export { type RenderFileOptions, renderFile } from "./render-file.js";
