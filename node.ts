export * from "./adm/node/index.js";
export * from "./render/node/index.js";
