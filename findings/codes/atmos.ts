export const ATMOS = {
  "dbmd-damaged": "warning: A segment of `dbmd` is damaged, and is ignored",
};
