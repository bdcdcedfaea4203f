// Designs the built-in head from the KEMAR measurements in Debian's libmysofa1. Build first.
//   node scripts/make-head.mjs [output]
import { readFileSync, writeFileSync } from "node:fs";
import { loadSofa } from "../dist/render/binaural/load-sofa.js";
import { storeLeftEar } from "../dist/render/binaural/stored-filters.js";

const KEMAR = "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa";
const [output = new URL("../render/binaural/kemar.bin", import.meta.url)] = process.argv.slice(2);

writeFileSync(output, storeLeftEar(await loadSofa(readFileSync(KEMAR))));
