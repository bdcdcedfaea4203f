export { analysePanners, type PannerAnalysis, type PannerSummary } from "./analysis/summary.js";
