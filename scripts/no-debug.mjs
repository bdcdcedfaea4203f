// Takes the place of the `debug` package, which quickhull3d imports for tracing and which needs Node's own modules.
export default () => () => {};
