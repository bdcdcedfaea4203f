import { statSync } from "node:fs";
import { resolve } from "node:path";
import { layoutNameFor } from "../../layouts/spellings.js";

/** Whether what was given as a layout file is a layout's name. A file of that name comes first, but a folder does not. */
export const meansNamedLayout = (typed: string, folder = "."): boolean =>
  layoutNameFor(typed) !== undefined && !statSync(resolve(folder, typed), { throwIfNoEntry: false })?.isFile();
