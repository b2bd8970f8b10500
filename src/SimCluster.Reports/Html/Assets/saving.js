'use strict';

// The buttons under a chart, which save it as an SVG picture, and its data as a CSV file.
const saveButtons = (() => {
  // As in CsvWriter.cs, text that a spreadsheet would take for a formula gets an apostrophe in front.
  const field = value => typeof value !== 'string' ? value ?? ''
    : `"${value.replace(/^(?='*\s*[=+@-])/, "'").replaceAll('"', '""')}"`;
  const along = (axis, position) => axis.categories[position] ?? position;

  function rowsOf(chart) {
    const tiles = (chart.map ?? []).flatMap((row, y) => row.figures.map((figure, x) =>
      ['tile', chart.x.ticks[x] ?? along(chart.x, x), chart.y.ticks[y] ?? along(chart.y, y), null, null, figure]));
    const points = chart.series.flatMap(series => series.x.map((x, i) => [
      series.name || (chart.map ? 'boundary' : ''), along(chart.x, x), along(chart.y, series.y[i]), series.low[i], series.high[i],
      ...(chart.map ? [null] : []),
    ]));
    return [['series', chart.x.title || 'x', chart.y.title || 'y', 'low', 'high', ...(chart.map ? ['ratio'] : [])], ...tiles, ...points];
  }

  function saveCsv(chart, filename) {
    const text = rowsOf(chart).map(row => row.map(field).join(',') + '\n').join('');
    const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
    Object.assign(document.createElement('a'), { href, download: `${filename}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  // A picture that stands alone needs plotly's own legend.
  function savePicture(plot, filename) {
    const layout = { ...plot.layout, showlegend: true, legend: { x: 1.02, y: 1 } };
    const entries = plot.data.filter(trace => trace.showlegend).length;
    const size = { width: Math.max(layout.width, 560) + (entries ? 200 : 0), height: Math.max(layout.height, 60 + 20 * entries) };
    return Plotly.downloadImage({ data: plot.data, layout }, { format: 'svg', filename, ...size });
  }

  const fileOf = chart => chart.title.toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '').slice(0, 60) || 'chart';

  return (plot, chartNow) => [
    page.button('Save as SVG', () => savePicture(plot, fileOf(chartNow()))),
    page.button('Save data as CSV', () => saveCsv(chartNow(), fileOf(chartNow()))),
  ];
})();
