export type { OutputReport, RenderResult } from "./job/result-schema.js";
export { Renderer, type RendererOptions } from "./renderer.js";
