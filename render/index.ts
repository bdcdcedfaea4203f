export { Renderer, type RendererOptions } from "./renderer.js";
