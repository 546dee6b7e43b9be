import { drawChart } from "./chart.js";
import type { Figure } from "./figure.js";
import { drawHeatMap } from "./heat-map.js";
import type { Scene } from "./scene.js";

export function drawFigure(figure: Figure): Scene {
  return figure.kind === "chart" ? drawChart(figure) : drawHeatMap(figure);
}
