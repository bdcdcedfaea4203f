export type { Layout, LayoutChannel } from "./layout.js";
export { getLayout, listLayouts } from "./named-layouts.js";
