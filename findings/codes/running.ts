export const RUNNING = {
  usage: "usage: The command line is wrong",
  "option-invalid": "usage: An option's value is out of range, or does not go with another option",
  "option-unknown": "warning: The library was given an option that it does not have",
  "output-is-input": "usage: The output would overwrite an input",
  "read-failed": "error: A file cannot be read",
  "write-failed": "error: An output cannot be written, as on a full disk",
  "thread-failed": "error: A render thread failed",
  interrupted: "error: A signal ended the run; unfinished output is removed",
  "internal-error": "error: A bug in periphon",
  "limit-exceeded": "error: The file is past one of the limits on size and depth",
};
