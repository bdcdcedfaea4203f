export { packFile, repairFile, summariseFile, validateFile } from "./master-files.js";
export { readMasterFile } from "./read-master-file.js";
