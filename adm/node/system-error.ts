import { invalidOption, PeriphonError } from "../../findings/finding.js";

export const systemCodeOf = (error: unknown): string | undefined =>
  error instanceof Error && "errno" in error && "code" in error ? String(error.code) : undefined;

const CAUSES = new Map([
  ["ENOENT", ["there is no such file or folder", "Check the path."]],
  ["ENOTDIR", ["part of the path is not a folder", "Check the path."]],
  ["EISDIR", ["it is a folder", "Give the path of a file."]],
  ["EACCES", ["permission is denied", "Check the permissions, or choose another place."]],
  ["EPERM", ["permission is denied", "Check the permissions, or choose another place."]],
  ["EROFS", ["the file system is read-only", "Choose another place."]],
  ["ENOSPC", ["the disk is full (no space left)", "Free some space, or choose another disk."]],
  ["EDQUOT", ["the disk quota is used up", "Free some space, or choose another disk."]],
  ["EFBIG", ["the file is too large for the file system or its limits", "Choose another disk."]],
  ["EMFILE", ["too many files are open", "Write fewer files in one run, or raise the limit with ulimit -n."]],
  ["ENAMETOOLONG", ["the name is too long", "Choose a shorter one."]],
]);

/** Runs a file operation, and turns the system's refusal into an error that says which file and why. */
export function withFile<Result>(action: "read" | "write", path: string, operation: () => Result): Result {
  if (typeof path !== "string") throw invalidOption(`the file to ${action} must be given by its path`);
  try {
    return operation();
  } catch (error) {
    const systemCode = systemCodeOf(error);
    if (!systemCode) throw error;
    const [cause = `the system reports ${systemCode}`, remedy] = CAUSES.get(systemCode) ?? [];
    const problem = { element: path, message: `cannot ${action} it: ${cause}`, remedy };
    throw new PeriphonError(
      action === "read" ? { code: "read-failed", ...problem } : { code: "write-failed", ...problem },
      {
        cause: error,
      },
    );
  }
}
