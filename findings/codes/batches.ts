export const BATCHES = {
  "job-file-invalid": "error: The job file has a mistake, at the line and key given",
  "no-masters": "error: An entry of `masters` matches no file",
  "master-passed-over": "warning: A glob misses a file only because of upper or lower case",
  "outputs-collide": "error: Two jobs would write the same file",
  "output-is-master": "error: A job would overwrite a master or another input of the batch",
  "record-not-kept": "warning: What is done cannot be noted, so the next run does it again",
  "queue-not-installed": "error: `bullmq` or `ioredis` is missing",
  "queue-unreachable":
    "error; a warning in a running worker: The Redis server does not answer, or refuses the password",
  "job-invalid": "error: A worker refused a job that is malformed, or from another release",
  "outside-root": "error: A job's path leads outside the worker's root",
  "lock-lost": "warning: A worker was frozen or cut off for 6 s, so its job went back to the queue",
  "job-lost": "error: The job has gone from the queue, or four workers died with it",
  "output-missing": "error: A worker finished the job, but its output is not on this machine's storage",
};
