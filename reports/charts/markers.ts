/** The layers that charts of points share: markers, hollow where a cell did not end ok, and dotted guides. */
import { type Datum, type Fragment, isHollow, tooltipOf } from "./chart.js";
import { fadedUnlessPicked, LEGEND_FILTER, type Styles, seriesEncodings } from "./series.js";

export const MARKER_SIZE = 60;

/** `data` needs the fields `series` and `status`, and the chart the transform `TINT`. `size` is of solid markers. */
export function markerLayers(
  data: readonly Datum[],
  styles: Styles,
  at: Fragment,
  { size, legend = true }: { size?: Fragment; legend?: boolean },
): Fragment[] {
  const { color, shape, stroke } = seriesEncodings(data, styles);
  const tooltip = tooltipOf(data, ["line", "panel", "axis"]);
  const unlisted = !legend && { legend: null };
  const marker = { ...at, shape: { ...shape, ...unlisted }, tooltip, opacity: fadedUnlessPicked(1) };
  const solid = {
    params: LEGEND_FILTER,
    transform: [{ filter: "datum.status === 'ok'" }],
    mark: { type: "point", filled: true, size: MARKER_SIZE, aria: false },
    encoding: { ...marker, ...(size && { size }), color: { ...color, ...unlisted } },
  };
  const hollow = {
    transform: [{ filter: "datum.status !== 'ok'" }],
    mark: { type: "point", fill: "white", fillOpacity: 0.7, strokeWidth: 1.3, size: MARKER_SIZE, aria: false },
    encoding: { ...marker, stroke },
  };
  return data.some(isHollow) ? [solid, hollow] : [solid];
}

/** One dotted line in each panel. `fields` are constants that its encoding reads. */
export function guideLayer(encoding: Fragment, fields: Readonly<Record<string, number>> = {}): Fragment {
  return {
    transform: [
      { aggregate: [{ op: "count", as: "points" }] },
      ...Object.entries(fields).map(([as, value]) => ({ calculate: String(value), as })),
    ],
    mark: { type: "rule", color: "#777777", strokeDash: [2, 3], aria: false },
    encoding,
  };
}
