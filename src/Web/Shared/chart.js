import uPlot from 'uplot';
import { formatValue } from './format.js';

const darkScheme = matchMedia('(prefers-color-scheme: dark)');

/** A canvas cannot use CSS variables, so colours are looked up whenever a chart is drawn. */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

export const chartAxis = (options) => ({
  font: `11px ${getComputedStyle(document.body).fontFamily}`,
  stroke: () => colour('muted'),
  grid: { stroke: () => colour('grid'), width: 1 },
  ticks: { show: false },
  values: (chart, ticks, axis, space, step) => ticks.map((tick) => formatValue(tick, step)),
  ...options,
});

/** @returns A function that stops it. */
export function onSchemeChange(repaint) {
  darkScheme.addEventListener('change', repaint);
  return () => darkScheme.removeEventListener('change', repaint);
}

/** A uPlot chart that follows its host's width and the colour scheme. */
export function createChart(host, options, data) {
  const chart = new uPlot({ width: host.clientWidth || 600, legend: { show: false }, ...options }, data, host);
  const stopRepainting = onSchemeChange(() => chart.redraw(false, true));
  const observer = new ResizeObserver(() => {
    if (host.clientWidth > 0 && host.clientWidth !== chart.width) {
      chart.setSize({ width: host.clientWidth, height: chart.height });
    }
  });
  observer.observe(host);
  (chart.hooks.destroy ??= []).push(() => {
    observer.disconnect();
    stopRepainting();
  });
  return chart;
}
