import type { Layout } from "../layouts/layout.js";
import { getLayout, listLayouts } from "../layouts/named-layouts.js";

/** The ten layouts of ITU-R BS.2051. */
export const standardLayouts = (): Layout[] =>
  listLayouts()
    .map(({ name }) => getLayout(name))
    .filter(({ kind }) => kind === "bs2051");
