export type { Head } from "./binaural/head.js";
export { loadSofa } from "./binaural/load-sofa.js";
export { Renderer, type RendererOptions } from "./renderer.js";
