'use strict';

// The buttons under a chart, which save it as an SVG picture, and its data as a CSV file.
const saveButtons = (() => {
  // As in CsvWriter.cs, text that a spreadsheet would take for a formula gets an apostrophe in front.
  const field = value => typeof value !== 'string' ? value ?? ''
    : `"${value.replace(/^(?='*\s*[=+@-])/, "'").replaceAll('"', '""')}"`;
  const along = (axis, position) => axis.categories[position] ?? position;

  function rowsOf(chart) {
    const axes = [chart.x.title || 'x', chart.y.title || 'y'];
    if (chart.map) {
      return [[...axes, 'winner', 'lead'], ...chart.map.tiles.flatMap((row, y) => row.flatMap((tile, x) =>
        tile ? [[along(chart.x, x), along(chart.y, y), chart.map.key[tile.kind].name, tile.share]] : []))];
    }
    return [['series', ...axes, 'low', 'high'], ...chart.series.flatMap(series => series.x.map((x, i) =>
      [series.name, along(chart.x, x), along(chart.y, series.y[i]), series.low[i], series.high[i]]))];
  }

  function saveCsv(chart, filename) {
    const text = rowsOf(chart).map(row => row.map(field).join(',') + '\n').join('');
    const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
    Object.assign(document.createElement('a'), { href, download: `${filename}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  // A picture that stands alone needs its title, and plotly's own legend.
  function savePicture(plot, filename) {
    const lines = plot.layout.meta.titleLines, top = 24 + 20 * lines.length;
    const title = { text: lines.join('<br>'), font: { size: 14 }, x: 0.01, y: 1, yanchor: 'top', pad: { t: 20 } };
    const layout = { ...plot.layout, title, margin: { ...plot.layout.margin, t: top }, showlegend: true, legend: { x: 1.02, y: 1 } };
    const entries = plot.data.filter(trace => trace.showlegend).length;
    const size = { width: Math.max(layout.width, 640) + (entries ? 200 : 0), height: top + Math.max(layout.height, 60 + 20 * entries) };
    return Plotly.downloadImage({ data: plot.data, layout }, { format: 'svg', filename, ...size });
  }

  const fileOf = chart => chart.title.toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '').slice(0, 60) || 'chart';

  return (plot, chartNow) => [
    page.button('Save as SVG', () => savePicture(plot, fileOf(chartNow()))),
    page.button('Save data as CSV', () => saveCsv(chartNow(), fileOf(chartNow()))),
  ];
})();
