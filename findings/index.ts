export { type Finding, PeriphonError, type Severity } from "./finding.js";
