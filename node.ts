export * from "./adm/node/index.js";
export * from "./deliver/node/index.js";
