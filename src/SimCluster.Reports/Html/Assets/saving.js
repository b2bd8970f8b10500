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

  const button = (textContent, onclick) => Object.assign(document.createElement('button'), { type: 'button', textContent, onclick });

  return (plot, chart) => {
    const filename = chart.title.toLowerCase().replace(/[^a-z0-9]+/g, '-').replace(/^-|-$/g, '').slice(0, 60) || 'chart';
    const size = () => ({ width: plot.clientWidth, height: plot.clientHeight });
    return [
      button('Save as SVG', () => Plotly.downloadImage(plot, { format: 'svg', filename, ...size() })),
      button('Save data as CSV', () => saveCsv(chart, filename)),
    ];
  };
})();
