export type { FindingCode } from "./code-list.js";
export { type Finding, PeriphonError, type Severity } from "./finding.js";
