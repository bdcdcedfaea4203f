/** The demo master of examples/, which the build bundles into the worker. */
declare module "periphon-example" {
  export function writeExample(sink: import("../../adm/bw64/bytes.js").ByteSink): Promise<unknown>;
}
