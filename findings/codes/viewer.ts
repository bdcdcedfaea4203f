export const VIEWER = {
  "listen-failed": "error: periphon view cannot listen on the port",
  "playback-unavailable": "error: The browser cannot play the master, which can still be seen and rendered",
};
