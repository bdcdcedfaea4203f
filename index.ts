export * from "./adm/index.js";
export * from "./conformance/index.js";
export * from "./deliver/index.js";
export * from "./findings/index.js";
export * from "./layouts/index.js";
export * from "./render/index.js";
