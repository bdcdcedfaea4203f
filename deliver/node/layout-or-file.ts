import { statSync } from "node:fs";
import { resolve } from "node:path";
import { layoutNameFor } from "../../layouts/spellings.js";

/** Such as 6.1, which is better reported as an unknown layout than as a missing file. */
const LIKE_A_LAYOUT = /^\d{1,2}([._+]\d{1,2}){1,2}$/;

/** Whether what was given as a layout file is a layout's name. A file of that name comes first, but a folder does not. */
export const meansNamedLayout = (typed: string, folder = "."): boolean =>
  (layoutNameFor(typed) !== undefined || LIKE_A_LAYOUT.test(typed)) &&
  !statSync(resolve(folder, typed), { throwIfNoEntry: false })?.isFile();
