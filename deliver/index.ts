export type { OutputReport, RenderResult } from "./job/result-schema.js";
