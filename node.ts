export * from "./adm/node/index.js";
