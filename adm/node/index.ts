export { readMasterFile } from "./read-master-file.js";
