// Takes the place of node:child_process, which is slow to load and which commander needs only for external commands.
module.exports = {};
