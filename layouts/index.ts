export type { Layout, LayoutChannel } from "./layout.js";
export { parseLayoutFile } from "./layout-file.js";
export { getLayout, listLayouts } from "./named-layouts.js";
